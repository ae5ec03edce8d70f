"""Plan the spare-parts sample in a browser: `python -m benchmarks.dashboard`.

Targets: under 5 s from the click to the charts with a warm cache, and a server under 600 MB.
"""

import statistics
import sys
import tempfile
import time

import psutil

import owbp
from owbp.samples import SPARE_PARTS
from tests.browser.driver import Server, User, chromium


def main() -> bool:
    owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings)  # fills the cache
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        seconds, memory = [], []
        for _ in range(3):
            user = User(browser, server.url)
            user.click(SPARE_PARTS.title)
            user.go("Plan")
            user.sees("Without a plan")
            began = time.perf_counter()
            user.button("Make the plan").click()
            user.page.get_by_text("Limit: 30").wait_for()
            seconds.append(time.perf_counter() - began)
            user.go("Export")
            user.download("Download the workbook")
            memory.append(psutil.Process(server.process.pid).memory_info().rss / 2**20)
    peer = owbp.plan(SPARE_PARTS.orders, SPARE_PARTS.settings, method="paper").seconds
    median = statistics.median(seconds)
    print(f"Click to charts: median {median:.1f} s, slowest {max(seconds):.1f} s (target 5)")
    print(f"  {median / peer:.2f} times the {peer:.1f} s that the paper's search alone takes")
    print(f"Server with three users: {max(memory):.0f} MB (target 600)")
    return max(seconds) < 5 and max(memory) < 600


if __name__ == "__main__":
    sys.exit(not main())
