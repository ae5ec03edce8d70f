"""The manual's links lead somewhere, and what it names exists."""

import re
from pathlib import Path

import pandas as pd
import pytest
import typer.main

import owbp
from owbp import Settings
from owbp.cli import app

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
GUIDES = ["plan-a-day.md", "answer-a-cut-off-request.md", "run-a-shift.md"]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Each link's file and anchor."""
    for link in re.findall(r"\]\((?!https?:)(.*?)\)", prose(page)):
        name, _, anchor = link.partition("#")
        yield (page.parent / name if name else page), anchor


def source(*folders):
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py")]
    return "\n".join(file.read_text("utf-8") for file in files)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for file, anchor in links(page):
        assert file.is_file()
        assert not anchor or anchor in anchors(file)


def test_the_readme_leads_to_every_page_and_every_picture_is_shown():
    assert {file for file, _ in links(PAGES[0])} >= set(PAGES[1:])
    assert {file for page in PAGES for file, _ in links(page)} >= set(DOCS.glob("pictures/*"))


def test_the_pages_that_the_code_names_exist():
    named = set(re.findall(r"docs/([\w-]+\.md)", source("owbp", "pages", "benchmarks", "tests")))
    assert named and named <= {page.name for page in PAGES}


@pytest.mark.parametrize("guide", GUIDES)
def test_a_guide_names_buttons_as_the_pages_do(guide):
    code = source("owbp", "pages")
    labels = re.findall(r"(?<!\*)\*([^*]+)\*(?!\*)", prose(DOCS / guide).replace("**", ""))
    assert labels and [label for label in labels if " ".join(label.split()) not in code] == []


def test_the_table_of_commands_has_their_real_flags():
    commands = typer.main.get_command(app).commands
    rows = re.findall(r"^\| `([a-z-]+)\b(?! …)(.*)", prose(DOCS / "commands.md"), re.MULTILINE)
    assert {name for name, _ in rows} == set(commands)
    for name, row in rows:
        command = commands[name].commands["add"] if name == "history" else commands[name]
        flags = {flag for parameter in command.params for flag in parameter.opts}
        assert set(re.findall(r"`(--[a-z-]+)", row)) <= flags


def test_the_settings_page_names_every_setting():
    page = (DOCS / "settings.md").read_text("utf-8")
    assert [name for name in Settings.model_fields if not re.search(rf"\b{name}\b", page)] == []


@pytest.mark.parametrize("site", ["A wholesaler with night routes", "A parcel site"])
def test_an_example_site_is_planned_as_its_table_says(site):
    """The tables were worked out by hand from the settings."""
    section = (
        (DOCS / "example-sites.md").read_text("utf-8").split(f"## {site}")[1].split("\n## ")[0]
    )
    settings, orders = re.findall(r"```\w+\n(.*?)```", section, re.DOTALL)
    plan = owbp.plan(orders.encode(), Settings.load(settings.encode()))
    day, problem, waves = plan.workday, plan.problem, plan.workday.day.labels
    sets = pd.DataFrame({name: getattr(problem, name) for name in ("work", "earliest", "latest")})
    cells = sets.groupby([problem.truck, problem.zone])
    rows = sorted(
        f"| {day.truck_labels[truck]} | {day.zones[zone]} | {own.work.sum():g}"
        f" | {waves[own.earliest.min()]} | {waves[own.latest.max()]} |"
        for (truck, zone), own in cells
    )
    assert rows == re.findall(r"^\|.*", section, re.MULTILINE)[2:]
    assert not plan.figures.late
