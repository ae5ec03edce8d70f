import os
import time

os.environ["NUMBA_BOUNDSCHECK"] = "1"  # before Numba is imported; kernels do not check otherwise
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each server would compile the source again

import pytest
from hypothesis import HealthCheck, settings

from owbp.solver import warm_up, warm_up_squeezing, warm_up_visits

pytest_plugins = ["tests.commands"]

settings.register_profile(
    "owbp", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("owbp")


def start_in_the_small_hours():
    """Choose the time zone in which it is 03:00 to 03:59. Servers and browsers inherit it.

    That is before any test site opens and far from midnight, so no test depends on the time of day.
    """
    os.environ["TZ"] = f"Etc/GMT{(time.gmtime().tm_hour - 3 + 12) % 24 - 12:+d}"
    time.tzset()


def pytest_configure(config):
    if hasattr(time, "tzset"):
        start_in_the_small_hours()
    # Fill the kernel cache once, so that the workers and their servers do not each compile.
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        warm_up()
        warm_up_visits()
        warm_up_squeezing()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("OWBP_DATA_DIR", str(tmp_path / "data"))
