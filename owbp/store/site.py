"""The site's settings and its named scenarios."""

import json

from owbp.advice import Scenario, WhatIf
from owbp.settings import Settings
from owbp.store.database import Database
from owbp.store.documents import FORMAT_VERSION, opened


def save_settings(database: Database, settings: Settings) -> None:
    with database.writing() as connection:
        connection.execute("REPLACE INTO site VALUES (1, ?)", [settings.to_toml()])


def load_settings(database: Database) -> Settings | None:
    with database.reading() as connection:
        row = connection.execute("SELECT settings FROM site").fetchone()
    return row and Settings.load(row[0].encode())


def save_scenario(database: Database, scenario: Scenario) -> None:
    document = {"version": FORMAT_VERSION, "scenario": scenario.model_dump(exclude_defaults=True)}
    with database.writing() as connection:
        connection.execute(
            "REPLACE INTO scenarios VALUES (?, ?)", [scenario.name, json.dumps(document)]
        )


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
