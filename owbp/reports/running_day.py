"""How a published day stands to the site's settings, and when a change of them reaches it."""

from owbp.notes import Note, Rank, aside, note
from owbp.reports.settings_edits import edits_text, phrases
from owbp.settings import FIXED, WITH_AN_EXPORT, Edit, Settings, edits
from owbp.store.next_version import day_settings, site_to_follow
from owbp.store.plans import Published
from owbp.words import listing

FROM_A_FILE = "The published plan runs on a settings file, so this does not reach it."
NEXT_DAY = "from the next day"
EXPORT = "with the next export; on Replan, the same file will do"
REPLAN = "with the next replan or export"
RANKS = {EXPORT: Rank.DOUBT, REPLAN: Rank.ASIDE}


def _by_time(old: Settings, new: Settings) -> dict[str, str]:
    """The edits in words, under when they reach a published day."""
    groups: dict[str, list[Edit]] = {}
    for edit in edits(old, new):
        name = edit.place[0]
        when = NEXT_DAY if name in FIXED else EXPORT if name in WITH_AN_EXPORT else REPLAN
        groups.setdefault(when, []).append(edit)
    return {when: listing(phrases(some, new)) for when, some in groups.items()}


def reach_text(published: Published, old: Settings, new: Settings) -> str:
    """When these edits of the site's settings will count on the floor."""
    if published.overrides.from_a_file:
        return FROM_A_FILE
    times = [when.partition(";")[0] for when in _by_time(old, new)]
    return f"On the floor, it counts {', or in part '.join(times)}."


def waiting_lines(published: Published, site: Settings | None) -> list[Note]:
    """What the floor does not have yet. It is a doubt if a plain replan will not bring it."""
    today = published.plan.workday.settings
    site = site_to_follow(published, site)
    waiting = _by_time(today, day_settings(published, site))
    lines = [
        note(f"Not on the floor yet: {words}. That counts {when}.", RANKS[when])
        for when, words in waiting.items()
    ]
    return [*lines, *map(aside, published.overrides.not_taken_up(today, site))]


def for_the_day_text(published: Published, site: Settings) -> str:
    """What was entered for this day alone, if anything. Hours may only have been proposed."""
    if published.overrides.from_a_file:
        return "The published plan runs on a settings file of its own, and not on these settings."
    today = day_settings(published, site)
    unset = ["day_end"] * (not site.day_end)
    own = edits_text(site, today.changed({n: getattr(site, n) for n in (*FIXED, *unset)}))
    is_said = own and not published.last_export.made_up
    return f"The published plan has, for its day only: {own}." if is_said else ""
