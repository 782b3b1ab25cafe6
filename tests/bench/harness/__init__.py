"""What the benchmarks share: building, timing, checking and reporting."""
