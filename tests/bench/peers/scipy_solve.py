"""A problem by solve_ivp, with the method that suits it: scipy_solve.py PROBLEM TOLERANCE REPEATS"""

import math
import sys
import time
from typing import Any

from scipy.integrate import solve_ivp

MU = 0.012277471
REST = 1 - MU


def orbit_rates(_time: float, state: Any) -> list[float]:
    # Python's own floats are quicker than NumPy's scalars.
    x, y, vx, vy = state.tolist()
    earth = REST / math.hypot(x + MU, y) ** 3
    moon = MU / math.hypot(x - REST, y) ** 3
    return [vx, vy, x + 2 * vy - earth * (x + MU) - moon * (x - REST), y - 2 * vx - earth * y - moon * y]


def robertson_rates(_time: float, state: Any) -> list[float]:
    a, b, c = state.tolist()
    forward = 0.04 * a - 1e4 * b * c
    fast = 3e7 * b * b
    return [-forward, forward - fast, fast]


def robertson_jacobian(_time: float, state: Any) -> list[list[float]]:
    _, b, c = state.tolist()
    return [[-0.04, 1e4 * c, 1e4 * b], [0.04, -1e4 * c - 6e7 * b, -1e4 * b], [0, 6e7 * b, 0]]


def solve_arenstorf(tolerance: float) -> Any:
    start = [0.994, 0, 0, -2.00158510637908252240537862224]
    period = 17.0652165601579625588917206249
    return solve_ivp(orbit_rates, (0, period), start, "DOP853", rtol=tolerance, atol=tolerance)


def solve_robertson(tolerance: float) -> Any:
    return solve_ivp(
        robertson_rates, (0, 1e11), [1, 0, 0], "LSODA", jac=robertson_jacobian,
        rtol=tolerance, atol=1e-8 * tolerance,
    )


def main() -> None:
    problem, tolerance, repeats = sys.argv[1:]
    solve = {"arenstorf": solve_arenstorf, "robertson": solve_robertson}[problem]
    started = time.perf_counter()
    for _ in range(int(repeats)):
        solution = solve(float(tolerance))
    print("seconds:", time.perf_counter() - started, file=sys.stderr)
    print("answer", *solution.y[:, -1].tolist(), sep="\n")


if __name__ == "__main__":
    main()
