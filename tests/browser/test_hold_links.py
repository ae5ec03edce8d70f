"""The script that holds clicks, on a stand-in for the page, whose runs and clock the test sets."""

from owbp.ui.shell.in_step import SCRIPTS

PAGE = """<main data-test-script-state="notRunning">
  <i data-whole-run="0"></i>
  <div class="stNumberInput"><input></div>
  <div class="stDownloadButton"><button onclick="window.downloads++">Excel</button></div>
</main><script>window.downloads = 0</script>"""


def test_a_timers_run_does_not_pass_for_the_one_that_takes_an_entry(browser):
    def downloads_after_a_run(number):
        page.evaluate("document.querySelector('main').dataset.testScriptState = 'running'")
        page.evaluate(f"document.querySelector('i').dataset.wholeRun = {number}")
        page.evaluate("document.querySelector('main').dataset.testScriptState = 'notRunning'")
        page.clock.run_for(100)
        return page.evaluate("window.downloads")

    with browser.new_page() as page:
        page.clock.install(time=0)
        page.set_content(f"{PAGE}<script>{SCRIPTS}</script>")
        page.clock.pause_at(3600)
        page.locator("input").fill("6")
        page.locator("button").click()
        assert downloads_after_a_run(0) == 0
        assert downloads_after_a_run(1) == 1
