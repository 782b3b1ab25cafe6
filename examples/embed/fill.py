"""Fills the tank until time 4, and then lets it drain.

    gest build tank.gest --library Tank -o lib
    python3 fill.py lib/libTank.so
"""

import sys
from ctypes import CDLL, POINTER, byref, c_bool, c_char_p, c_double, c_void_p

library = CDLL(sys.argv[1])
library.Tank_create.restype = c_void_p
library.Tank_destroy.argtypes = [c_void_p]
library.Tank_destroy.restype = None
library.Tank_error.argtypes = [c_void_p]
library.Tank_error.restype = c_char_p


def raise_if_failed(is_done, _function, arguments):
    if not is_done:
        raise RuntimeError(library.Tank_error(arguments[0]).decode())


def declare(function, argument_type):
    function.argtypes = [c_void_p, argument_type]
    function.restype = c_bool
    function.errcheck = raise_if_failed
    return function


advance = declare(library.Tank_advance, c_double)
set_inflow = declare(library.Tank_set_inflow, c_double)
get_outflow = declare(library.Tank_get_outflow, POINTER(c_double))

tank = library.Tank_create()
try:
    outflow = c_double()
    print("time,outflow")
    for time in range(9):
        advance(tank, time)
        get_outflow(tank, byref(outflow))
        print(f"{time},{outflow.value:.9f}")
        set_inflow(tank, 3 if time < 4 else 0)
finally:
    library.Tank_destroy(tank)
