"""The site's settings with their recent changes, and the what-ifs that earlier releases kept."""

import sqlite3
import time
from functools import lru_cache
from typing import NamedTuple

from owbp.advice import WhatIf
from owbp.errors import InputError
from owbp.settings import Edit, Settings, merged
from owbp.store.database import Database
from owbp.store.documents import opened, packed

CHANGES_KEPT = 200


class SavedChange(NamedTuple):
    id: int
    at: float  # a Unix time
    by: str
    before: Settings
    after: Settings


class Clash(InputError):
    """Others have changed the same entries meanwhile. Each edit leads from their value to ours."""

    def __init__(self, clashes: list[Edit], theirs: Settings, ours: Settings) -> None:
        super().__init__("Someone else has changed this meanwhile, so it is not saved.")
        self.clashes, self.theirs, self.ours = clashes, theirs, ours


def load_settings(database: Database) -> Settings | None:
    with database.reading() as connection:
        return _load(connection)


def change(
    database: Database, old: Settings, new: Settings, by: str = "", now: float | None = None
) -> Settings:
    """Save the edits that turn `old` into `new`, in one transaction, and return the settings.

    What others have saved since `old` stays. If that is in the same entries, `Clash` is raised.
    A site that has no settings yet gets all of the `new` ones.
    """
    with database.writing() as connection:
        saved, clashes = _load(connection), list[Edit]()
        after = Settings.checked(dict(merged(saved or old, old, new, clashes)))
        if saved and clashes:
            raise Clash(clashes, saved, after)
        document = {"before": (saved or Settings()).to_toml(), "after": after.to_toml()}
        connection.execute("REPLACE INTO site VALUES (1, ?)", [document["after"]])
        if document["before"] != document["after"]:
            row = [now or time.time(), by, packed(document)]
            added = connection.execute("INSERT INTO site_changes VALUES (NULL, ?, ?, ?)", row)
            oldest = (added.lastrowid or 0) - CHANGES_KEPT
            connection.execute("DELETE FROM site_changes WHERE id <= ?", [oldest])
    return after


def save_settings(database: Database, settings: Settings) -> None:
    """Replace all of the site's settings."""
    change(database, load_settings(database) or Settings(), settings)


def recent_changes(database: Database, most: int) -> list[SavedChange]:
    """The newest first."""

    def both(document: dict[str, str]) -> tuple[Settings, Settings]:
        return _parsed(document["before"]), _parsed(document["after"])

    with database.reading() as connection:
        query = "SELECT id, at, changed_by, document FROM site_changes ORDER BY id DESC LIMIT ?"
        rows = connection.execute(query, [most]).fetchall()
    what = "A change of the settings"
    return [SavedChange(number, at, by, *opened(text, both, what)) for number, at, by, text in rows]


def _load(connection: sqlite3.Connection) -> Settings | None:
    row = connection.execute("SELECT settings FROM site").fetchone()
    return row and _parsed(row[0])


@lru_cache(maxsize=16)
def _parsed(toml: str) -> Settings:
    """Every run of every page asks for the settings."""
    return Settings.load(toml.encode())


def load_scenarios(database: Database) -> dict[str, WhatIf]:
    with database.reading() as connection:
        rows = connection.execute("SELECT name, document FROM scenarios ORDER BY name").fetchall()
    return {
        name: opened(text, lambda document: WhatIf.checked(document["scenario"]))
        for name, text in rows
    }


def delete_scenario(database: Database, name: str) -> None:
    with database.writing() as connection:
        connection.execute("DELETE FROM scenarios WHERE name = ?", [name])
