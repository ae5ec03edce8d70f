"""What .ci/lowest checks beyond the command line. It needs no package that only tests use."""

import importlib
import sys

import openpyxl
from streamlit.testing.v1 import AppTest

from owbp import Settings
from owbp.samples import SAMPLES
from owbp.ui.shell.server import ROUTER

assert "Workload" in openpyxl.load_workbook(sys.argv[1]).sheetnames
for sample in SAMPLES:
    assert Settings.load(sample.settings.to_toml().encode()) == sample.settings

for name in ("app", "owbp.ui.day", "owbp.ui.shift", "owbp.ui.ahead", "xlrd", "highspy"):
    importlib.import_module(name)
page = AppTest.from_file(str(ROUTER), default_timeout=120).run()
assert not page.exception, page.exception
assert [title.value for title in page.title] == ["Orders"]
