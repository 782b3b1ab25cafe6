"""The benchmarks, one topic a file. Each is a function that yields lines of the table."""
