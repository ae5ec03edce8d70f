"""What .ci/lowest checks beyond the command line. It needs no package that only tests use."""

import importlib
import sys

import openpyxl
from streamlit.testing.v1 import AppTest

from owbp import Settings
from owbp.resources import APP_ROOT
from owbp.samples import NIGHT_SHIFT, SAMPLES
from owbp.ui.shell.server import ROUTER
from owbp.ui.shell.session import Session

assert "Workload" in openpyxl.load_workbook(sys.argv[1]).sheetnames
for sample in SAMPLES:
    assert Settings.load(sample.settings.to_toml().encode()) == sample.settings

for name in ("app", "owbp.ui.day", "owbp.ui.shift", "owbp.ui.ahead", "xlrd", "highspy"):
    importlib.import_module(name)
page = AppTest.from_file(str(ROUTER), default_timeout=120).run()
assert not page.exception, page.exception
assert [title.value for title in page.title] == ["Orders"]

work = Session()
work.open_sample(NIGHT_SHIFT)
work.take_plan(work.draft.plan(0), work.draft)
page = AppTest.from_file(str(APP_ROOT / "pages" / "plan.py"), default_timeout=120)
page.session_state["session"] = work
assert not page.run().exception, page.exception
assert page.get("plotly_chart")
