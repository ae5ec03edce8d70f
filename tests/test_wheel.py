import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder


def test_a_wheel_carries_the_app_and_its_samples(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parents[1])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    app = tmp_path / "site/owbp/_app"
    assert (app / "app.py").exists() and (app / "pages/plan.py").exists()
    assert [path.name for path in (app / ".streamlit").iterdir()] == ["config.toml"]

    script = (
        "import owbp, owbp.samples as s; print(s.FOLDER,"
        " len(owbp.api.read_workday(s.NIGHT_SHIFT.orders).trucks))"
    )
    env = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=env, text=True
    )
    assert printed.strip() == f"{app / 'sample_data'} 18"
