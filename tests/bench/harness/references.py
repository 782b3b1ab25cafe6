"""The right answers, from mathematics or the literature."""

import math

GRAVITY = 9.81
TERMINAL_SPEED = math.sqrt(GRAVITY / 0.002)

ARENSTORF_START = [0.994, 0, 0, -2.00158510637908252240537862224]

# The end values of the Test Set for IVP Solvers.
STIFF_ENDS = {
    "robertson": [2.083340149701255e-8, 8.333360770334713e-14, 0.9999999791665050],
    "hires": [
        7.371312573325668e-4, 1.442485726316185e-4, 5.888729740967575e-5, 1.175651343283149e-3,
        2.386356198831331e-3, 6.238968252742796e-3, 2.849998395185769e-3, 2.850001604814231e-3,
    ],
    "van-der-pol": [1.706167732170483, -0.8928097010247975],
    "oregonator": [1.000814870318523, 1228.178521549917, 132.0554942846706],
}


def linspace(first: float, last: float, count: int) -> list[float]:
    return [first + (last - first) * index / (count - 1) for index in range(count)]


def lorenz_step(state: list[float], step: float) -> list[float]:
    """By Taylor's series to order 20. Each list holds a variable's terms."""
    x, y, z = ([value] for value in state)
    for order in range(20):
        x_times_y = sum(left * right for left, right in zip(x, reversed(y)))
        x_times_z = sum(left * right for left, right in zip(x, reversed(z)))
        scale = step / (order + 1)
        x.append(scale * 10 * (y[order] - x[order]))
        y.append(scale * (28 * x[order] - y[order] - x_times_z))
        z.append(scale * (x_times_y - 8 / 3 * z[order]))
    return [math.fsum(terms) for terms in (x, y, z)]


def lorenz_state(end: int) -> list[float]:
    steps_in_unit = 64
    state = [-8.0, 8.0, 27.0]
    for _ in range(end * steps_in_unit):
        state = lorenz_step(state, 1 / steps_in_unit)
    return state


def ball_state(height: float, restitution: float, end: float) -> list[float]:
    """Height and speed under quadratic drag, in closed form from each summit to the next."""
    length = TERMINAL_SPEED**2 / GRAVITY
    summit = height / length
    time_left = end * GRAVITY / TERMINAL_SPEED
    while time_left > 0:
        fall = math.asinh(math.sqrt(math.expm1(2 * summit)))
        if time_left < fall:
            drop = math.log(math.cosh(time_left))
            return [length * (summit - drop), -TERMINAL_SPEED * math.tanh(time_left)]
        rebound = restitution * math.tanh(fall)
        summit = math.log1p(rebound**2) / 2
        time_left -= fall + math.atan(rebound)
    return [length * (summit + math.log(math.cos(time_left))), -TERMINAL_SPEED * math.tan(time_left)]


def jacobi_amplitude(argument: float, modulus: float) -> float:
    """By the arithmetic-geometric mean, which ten turns take to full precision."""
    arithmetic, geometric = 1.0, math.sqrt(1 - modulus**2)
    ratios = []
    for _ in range(10):
        ratios.append((arithmetic - geometric) / (arithmetic + geometric))
        arithmetic, geometric = (arithmetic + geometric) / 2, math.sqrt(arithmetic * geometric)
    amplitude = 2.0 ** len(ratios) * arithmetic * argument
    for ratio in reversed(ratios):
        amplitude = (amplitude + math.asin(ratio * math.sin(amplitude))) / 2
    return amplitude


def pendulum_angle(start: float, end: float) -> float:
    """Released from rest, sin(angle/2) follows Jacobi's function cd."""
    modulus = math.sin(start / 2)
    amplitude = jacobi_amplitude(math.sqrt(GRAVITY) * end, modulus)
    return 2 * math.asin(modulus * math.cos(amplitude) / math.sqrt(1 - (modulus * math.sin(amplitude)) ** 2))


def rod_peak(cells: int, end: float) -> float:
    angle = math.pi / (cells + 1)
    decay = (2 * (cells + 1) * math.sin(angle / 2)) ** 2
    return math.sin(angle * ((cells + 1) // 2)) * math.exp(-decay * end)


def neuron_rates(v: float, m: float, h: float, n: float) -> list[float]:
    """Hodgkin and Huxley (1952), in today's signs, under a current of 10."""
    return [
        10 - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.387),
        -0.1 * (v + 40) / math.expm1(-(v + 40) / 10) * (1 - m) - 4 * math.exp(-(v + 65) / 18) * m,
        0.07 * math.exp(-(v + 65) / 20) * (1 - h) - h / (1 + math.exp(-(v + 35) / 10)),
        -0.01 * (v + 55) / math.expm1(-(v + 55) / 10) * (1 - n) - 0.125 * math.exp(-(v + 65) / 80) * n,
    ]


def neuron_state(end: int) -> list[float]:
    """By the midpoint rule, in steps of a ten-thousandth."""
    steps_in_unit = 10_000
    state = [-65, 0.053, 0.596, 0.317]
    for _ in range(end * steps_in_unit):
        middle = [value + rate / (2 * steps_in_unit) for value, rate in zip(state, neuron_rates(*state))]
        state = [value + rate / steps_in_unit for value, rate in zip(state, neuron_rates(*middle))]
    return state
