"""Which plan a page shows: the tab's own, or else the one that the floor works from."""

import time

from owbp.reports.status import backlog_text, export_text, version_text
from owbp.store.plans import Published
from owbp.ui.shell import guards, show, stored
from owbp.ui.shell.session import session
from owbp.ui.widgets import freshness
from owbp.ui.widgets.handouts import Handout


def published_instead() -> Published | None:
    """The published plan, if this tab has no orders of its own. The page then says so."""
    if session().draft.content is not None:
        return None
    if published := stored.if_available(stored.current):
        show.notice(
            "info",
            f"This is the published plan: {version_text(published)}.",
            [
                f"{export_text(published, time.time())}.",
                "Change it on Status or Replan. To make your own, upload an export on Orders.",
            ],
        )
        freshness.warnings(published)
        if behind := backlog_text(stored.status(published)):
            show.notice("warning", behind)
    return published


def own_or_published() -> Handout:
    """The plan to show. If there is none, the page says what to do and stops."""
    published = published_instead()
    return Handout(published.plan, published) if published else Handout(guards.need_plan())
