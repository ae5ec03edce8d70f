import gc
import os
import time
from pathlib import Path

os.environ["NUMBA_BOUNDSCHECK"] = "1"  # before Numba is imported; kernels do not check otherwise
# Only an empty cache is filled on two cores, and the user's holds the kernels of other checkouts.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parents[1] / ".numba_cache"))
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each server would compile the source again
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads spin, and the cores are all taken

import pytest
from hypothesis import HealthCheck, settings

from owbp.resources import CORES
from owbp.solver import compile_all

pytest_plugins = ["tests.commands", "tests.app_tests"]

settings.register_profile(
    "owbp", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("owbp")


def start_at_a_known_hour():
    """Choose the time zone in which it is 03:00 to 03:59. Servers and browsers inherit it.

    That is before any test site opens and far from midnight. `OWBP_TEST_HOUR` names another hour.
    """
    hour = int(os.environ.get("OWBP_TEST_HOUR", "3"))
    os.environ["TZ"] = f"Etc/GMT{(time.gmtime().tm_hour - hour + 12) % 24 - 12:+d}"
    time.tzset()


def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a browser test often waits for a page's timer."""
    return CORES + 1


def pytest_collection_modifyitems(items):
    """Browser tests start first, the longest at their head, and short tests fill the end."""
    first = ["test_unattended", "test_shift"]

    def turn(item):
        if item.path.parent.name != "browser":
            return len(first) + 1
        return first.index(item.path.stem) if item.path.stem in first else len(first)

    items.sort(key=turn)


def pytest_collection_finish():
    """The collector would walk through all that is imported again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pytest_configure(config):
    if hasattr(time, "tzset"):
        start_at_a_known_hour()
    # Fill the kernel cache once, so that the workers and their servers do not each compile.
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        compile_all()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("OWBP_DATA_DIR", str(tmp_path / "data"))
