"""Calling from Python what only kernels call."""

import numba


def opened(function):
    return numba.njit(function.py_func, _nrt=False)
