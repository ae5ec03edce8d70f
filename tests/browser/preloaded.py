"""What a `QuickServer` has done before it starts."""

import gc
import os
import runpy
import sys

import streamlit.web.cli  # noqa: F401

import owbp.cli
import owbp.reports.charts  # noqa: F401
from owbp.resources import APP_ROOT
from owbp.solver import warm_up, warm_up_squeezing, warm_up_visits

warm_up()
warm_up_visits()
warm_up_squeezing()
gc.freeze()
gc.set_threshold(50_000, 20, 20)


def serve(folder, env, flags):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)
    sys.argv = ["streamlit", "run", str(APP_ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
