"""What the site has seen of its exports' columns, and the news of them that nobody has noted."""

import sqlite3
from collections.abc import Collection
from typing import Any

from owbp.intake import News, Seen
from owbp.layout import Layout
from owbp.store.database import Database
from owbp.store.documents import opened, packed
from owbp.store.exports import WAITS

Dated = list[tuple[float, News]]  # each with the Unix time of its export


def seen(database: Database) -> Seen:
    with database.reading() as connection:
        return _load(connection)[0]


def remember(database: Database, layout: Layout) -> None:
    """A person has looked at these columns."""
    with database.writing() as connection:
        known, waiting = _load(connection)
        others = [(at, n) for at, n in waiting if not n.is_settled_by(layout)]
        _save(connection, known.with_layout(layout), others)


def unseen(database: Database, layout: Layout, filters: Collection[str], now: float) -> list[News]:
    """What no person has seen of these columns, though the inbox may have taken them in."""
    with database.reading() as connection:
        known, waiting = _load(connection)
    earlier = [news for _, news in _recent(waiting, now) if news.is_settled_by(layout)]
    return list(dict.fromkeys([*known.news_in(layout, filters), *earlier]))


def take_in(database: Database, layout: Layout, filters: Collection[str], now: float) -> list[News]:
    """An export is on the floor. Returns what nobody has seen of it, which waits for a note."""
    with database.writing() as connection:
        before, earlier = _load(connection)
        news, after = before.news_in(layout, filters), before.with_layout(layout)
        stays = [(at, n) for at, n in _recent(earlier, now) if not (n.is_pending or n in news)]
        if (after, waiting := stays + [(now, each) for each in news]) != (before, earlier):
            _save(connection, after, waiting)
    return news


def unnoted(database: Database, now: float) -> list[News]:
    with database.reading() as connection:
        return list(dict.fromkeys(news for _, news in _recent(_load(connection)[1], now)))


def note(database: Database, news: News, *instead: News) -> None:
    """Take the news off the list, where others may take its place."""
    with database.writing() as connection:
        known, waiting = _load(connection)
        kept = [(at, each) for at, old in waiting for each in (instead if old == news else [old])]
        _save(connection, known, kept)


def _recent(waiting: Dated, now: float) -> Dated:
    return [(at, news) for at, news in waiting if now < at + WAITS]


def _load(connection: sqlite3.Connection) -> tuple[Seen, Dated]:
    def build(document: dict[str, Any]) -> tuple[Seen, Dated]:
        waiting = [(at, News.model_validate(news)) for at, news in document["news"]]
        return Seen.model_validate(document["seen"]), waiting

    row = connection.execute("SELECT document FROM layouts").fetchone()
    return opened(row[0], build, "The record of the exports' columns") if row else (Seen(), [])


def _save(connection: sqlite3.Connection, known: Seen, waiting: Dated) -> None:
    news = [(at, each.model_dump()) for at, each in waiting]
    document = packed({"seen": known.model_dump(), "news": news})
    connection.execute("REPLACE INTO layouts VALUES (1, ?)", [document])
