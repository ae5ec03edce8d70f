"""A simulation's first cases run in `make test`, and the others in `make long`."""

import pytest


def long_after(first, cases):
    """For `parametrize`. A tuple is a case with several values."""
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]), marks=[pytest.mark.long] * (n >= first)
        )
        for n, case in enumerate(cases)
    ]
