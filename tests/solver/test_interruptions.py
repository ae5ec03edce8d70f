import os
import signal
import subprocess
import sys
import time

import pytest

from owbp.resources import CORES

KERNEL = """
from owbp.solver.kernels import kernel

@kernel
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""
FIRST_USE = """
from owbp.solver import warm_up
from owbp.solver.search import levelling, pressing

warm_up()
print(*(len(k.stats.cache_hits) for k in (pressing.press, levelling.shift_and_swap)))
"""
ENDLESS = """
import random
from owbp.solver.exact import Linear

random.seed(0)
model = Linear()
columns = [model.column(0, 1) for _ in range(60)]
for _ in range(7):  # a market split, which no solver finishes
    row = {column: random.randint(0, 99) for column in columns}
    model.rows.append((sum(row.values()) // 2, sum(row.values()) // 2, row))
model.minimise(lambda: print("running", flush=True) or False)
print("swallowed")
"""


@pytest.mark.slow
def test_a_cache_file_that_is_cut_off_is_compiled_again(tmp_path):
    (script := tmp_path / "kernel.py").write_text(KERNEL)
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run():
        return subprocess.check_output([sys.executable, script], env=env, text=True).strip()

    assert run() == "42 0"
    for kind in ("nbc", "nbi"):
        (file,) = tmp_path.rglob(f"*.{kind}")
        file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
        assert run() == "42 0"
    assert run() == "42 1"


@pytest.mark.slow
def test_a_cache_file_for_other_types_is_compiled_again(tmp_path):
    (script := tmp_path / "kernel.py").write_text(KERNEL + "print(double(0.25))")
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    subprocess.check_output([sys.executable, script], env=env)
    whole, fraction = sorted(tmp_path.rglob("*.nbc"))
    whole.write_bytes(fraction.read_bytes())
    printed = subprocess.check_output([sys.executable, script], env=env, text=True)
    assert printed.split() == ["42", "0", "0.5"]


@pytest.mark.slow
@pytest.mark.skipif(CORES < 2, reason="one core compiles everything itself")
def test_a_second_process_compiles_a_share_on_a_new_machine(tmp_path):
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    run = subprocess.run([sys.executable, "-c", FIRST_USE], env=env, capture_output=True, text=True)
    assert (run.stdout.split(), run.stderr) == (["0", "1"], "")


WATCHED = """
import time
from concurrent.futures import ThreadPoolExecutor
from owbp.solver import is_compiling, warming_up

warming_up.CORES, seen = 1, False
work = ThreadPoolExecutor().submit(warming_up._warm_up, warming_up._queueing)
while not work.done():
    seen |= is_compiling()
    time.sleep(0.001)
print(work.result(), seen, is_compiling())
"""


@pytest.mark.slow
def test_loading_from_the_cache_is_not_called_compiling(tmp_path):
    env, command = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, [sys.executable, "-c", WATCHED]
    runs = [subprocess.check_output(command, env=env, text=True).split() for _ in range(2)]
    assert runs == [["None", "True", "False"], ["None", "False", "False"]]


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="sends a signal")
def test_ctrl_c_ends_highs():
    start = f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler){ENDLESS}"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", start], **pipes) as process:
        process.stdout.readline()
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        try:
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert "KeyboardInterrupt" in err and "swallowed" not in out
