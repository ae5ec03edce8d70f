import os

os.environ["NUMBA_BOUNDSCHECK"] = "1"  # before Numba is imported; kernels do not check otherwise

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.cli"]

settings.register_profile(
    "owbp", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("owbp")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("OWBP_DATA_DIR", str(tmp_path / "data"))
