import os

os.environ["NUMBA_BOUNDSCHECK"] = "1"  # before Numba is imported; kernels do not check otherwise

import pytest
from hypothesis import HealthCheck, settings

from owbp.solver import warm_up, warm_up_visits

pytest_plugins = ["tests.commands"]

settings.register_profile(
    "owbp", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("owbp")


def pytest_configure(config):
    """Fill the kernel cache once, so that the workers and their servers do not each compile."""
    if config.getoption("numprocesses", None) and not hasattr(config, "workerinput"):
        warm_up()
        warm_up_visits()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("OWBP_DATA_DIR", str(tmp_path / "data"))
