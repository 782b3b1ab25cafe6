"""Models that the tests of several files use."""

# The level is twice the time.
RAMP = """
continuous model Ramp
  state level = 0
  derivative
    level' = 2
end

experiment Fill on Ramp
  run to 3
  observe level every 1
end
"""

# Swept over `closing`, its runs finish out of order. A negative service time makes a run fail.
BANK = """
event model Bank
  parameter service = 1, closing = 10
  resource teller = 1
  tally waits
  process Customer
    let arrived = time
    start Customer after exponential(1)
    acquire teller
    record time - arrived in waits
    hold service*uniform(0, 2)
  end
  initial
    start Customer
  end
end
"""
