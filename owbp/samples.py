"""The made-up sample days that ship with the app."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from owbp.resources import APP_ROOT
from owbp.settings import Settings

FOLDER = APP_ROOT / "sample_data"


@dataclass(frozen=True)
class Sample:
    name: str
    title: str
    about: str
    has_history: bool = False  # `HISTORY` is of the same site

    @property
    def orders(self) -> Path:
        return FOLDER / f"{self.name}.xlsx"

    @cached_property
    def settings(self) -> Settings:
        return Settings.load(FOLDER / f"{self.name}.toml")


SPARE_PARTS = Sample("spare-parts-day", "Spare-parts day", "150 trucks, 4 zones, a late peak")
NIGHT_SHIFT = Sample("night-shift", "Night shift", "18 trucks, 3 zones, across midnight")
HISTORY = Sample("history", "Eight weeks", "About 30 trucks a day, Monday to Friday")
MORNING = Sample(
    "morning", "Morning, with history", "The orders at 06:00, and eight earlier weeks", True
)
SAMPLES = (SPARE_PARTS, NIGHT_SHIFT, MORNING)
