"""`owbp plan` gives the answer first, and searches for remedies only where there is time."""

from pathlib import Path

import pytest

from tests.helpers import site
from tests.web_shop import SITE, web_shop


@pytest.fixture
def plan(owbp):
    Path("shop.csv").write_bytes(web_shop())
    Path("site.toml").write_text(site(**SITE).to_toml())
    return lambda *flags: owbp("plan", "shop.csv", "--settings", "site.toml", *flags)


def test_the_line_that_is_printed_gives_the_figure_that_is_promised(plan):
    answer, _, remedy, _, line, *rest = plan().out.splitlines()
    assert answer.startswith("33 pickers (33 with") and "% on time" in answer
    assert "would take 6 pickers instead of 33" in remedy
    assert any(each.startswith("Pickers at the peak") for each in rest)

    Path("site.toml").write_text(f"{line}\n{Path('site.toml').read_text()}")
    assert plan().out.startswith("6 pickers (")


@pytest.mark.parametrize("flags", [["--json"], ["--time-limit", "0.1"]])
def test_a_script_or_a_time_limit_gets_a_hint_and_no_search(plan, flags):
    result = plan(*flags)
    assert "as few as 6 pickers instead of 33. To find out, add --remedies." in result.err
    assert "would take" not in result.out and '"remedies"' not in result.out


def test_remedies_can_be_asked_for_in_json_and_turned_off(plan):
    printed = plan("--json", "--remedies").json
    (remedy,) = printed["remedies"]
    assert (remedy["changes"], remedy["figures"]["pickers"]) == ({"pick_ahead": True}, 6)
    assert 0 < printed["risk"]["one_more_picker"]["late_trucks"] < printed["risk"]["late_trucks"]
    quiet = plan("--no-remedies")
    assert "instead of 33" not in quiet.out + quiet.err
