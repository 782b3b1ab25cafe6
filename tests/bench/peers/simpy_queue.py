"""M/M/1 in SimPy, with one process a customer: simpy_queue.py END"""

import random
import sys
import time
from collections.abc import Iterator

import simpy

MEAN_GAP = 10
MEAN_SERVICE = 8


class Queue:
    def __init__(self) -> None:
        self.environment = simpy.Environment()
        self.server = simpy.Resource(self.environment)
        self.customers = 0
        self.total_wait = 0.0
        self.environment.process(self.door())

    def door(self) -> Iterator[object]:
        while True:
            yield self.environment.timeout(random.expovariate(1 / MEAN_GAP))
            self.environment.process(self.customer())

    def customer(self) -> Iterator[object]:
        arrived = self.environment.now
        with self.server.request() as request:
            yield request
            self.customers += 1
            self.total_wait += self.environment.now - arrived
            yield self.environment.timeout(random.expovariate(1 / MEAN_SERVICE))


def main() -> None:
    random.seed(1)
    queue = Queue()
    started = time.perf_counter()
    queue.environment.run(until=float(sys.argv[1]))
    print("seconds:", time.perf_counter() - started, file=sys.stderr)
    print("answer", queue.customers, queue.total_wait / queue.customers, sep="\n")


if __name__ == "__main__":
    main()
