"""How a published day stands to the site's settings, and when a change of them reaches it."""

from owbp.reports.settings_edits import edits_text
from owbp.settings import FIXED, Result, Settings, edits, without_a_say
from owbp.store.next_version import day_settings
from owbp.store.plans import Published
from owbp.words import listing

FROM_A_FILE = "The published plan runs on a settings file, so this does not reach it."


def reach_text(published: Published, old: Settings, new: Settings) -> str:
    """When these edits of the site's settings will count on the floor."""
    names = {edit.place[0] for edit in edits(old, new)}
    if published.overrides.from_a_file:
        return FROM_A_FILE
    fixed = [FIXED[name] for name in FIXED if name in names]
    is_reading = names - {*FIXED, *without_a_say(new, Result.ROWS)}
    said = {
        f"The {listing(fixed)} counts from the next day, since this one is published.": fixed,
        f"{'The rest' if fixed else 'It'} reaches the published plan with the next export"
        f"{'' if is_reading else ' or replan'}.": names - FIXED.keys(),
    }
    return " ".join(text for text, holds in said.items() if holds)


def waiting_text(published: Published, site: Settings) -> str:
    """What has been saved since the day's last version, if anything."""
    today = published.plan.workday.settings
    if published.overrides.from_a_file:
        return ""
    later = day_settings(published, site)
    waiting = edits_text(today, later)
    now = [f"Not on the floor yet: {waiting}. {reach_text(published, today, later)}"] * bool(
        waiting
    )
    return " ".join([*now, *published.overrides.not_taken_up(today, site)])


def for_the_day_text(published: Published, site: Settings) -> str:
    """What was entered for this day alone, if anything. Hours may only have been proposed."""
    if published.overrides.from_a_file:
        return "The published plan runs on a settings file of its own, and not on these settings."
    today = day_settings(published, site)
    unset = ["day_end"] * (not site.day_end)
    own = edits_text(site, today.changed({n: getattr(site, n) for n in (*FIXED, *unset)}))
    is_said = own and not published.last_export.made_up
    return f"The published plan has, for its day only: {own}." if is_said else ""
