"""The timetable in the settings, and the columns of one in a sheet or file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from owbp.settings.sections import Clock, Date, Section, Weekdays, Whole

WorkingDays = Annotated[Whole, Field(ge=0, le=30)]
# What an entry may say about its truck besides its times. None leaves it unsaid.
TRUCK_FACTS = ("cutoff_days_before", "pick_day_before", "lead_days", "loading_minutes", "dock")


class Run(Section):
    """One departure in the timetable. A truck that leaves twice has two."""

    truck: str = Field(min_length=1)
    departure: Clock | None = None
    cutoff: Clock | None = None
    weekdays: Weekdays = ()  # on these, it replaces the truck's entries that name none
    since: Date | None = Field(default=None, alias="from")  # it replaces entries that began earlier
    until: Date | None = None
    cutoff_days_before: WorkingDays | None = None
    pick_day_before: bool | None = None
    lead_days: WorkingDays | None = None  # from its departure to the date in the `day` column
    loading_minutes: Annotated[Whole, Field(ge=0, le=1440)] | None = None  # instead of the site's
    dock: bool | None = None  # False for a counter or a courier

    @property
    def is_blank(self) -> bool:
        """Whether it only names the truck, as a row that is still to be filled in does."""
        return all(getattr(self, name) is None for name in ("departure", "cutoff", *TRUCK_FACTS))

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if self.is_blank and (self.weekdays or self.since or self.until):
            days = "weekdays" if self.weekdays else "dates"
            raise ValueError(f"{self.truck} has {days} but no time; give it a departure")
        if self.since and self.until and self.until < self.since:
            raise ValueError(
                f"{self.truck} runs until {self.until}, which is before it starts on {self.since};"
                " correct one of the dates"
            )
        return self


class TimetableColumns(Section):
    """Like `Columns`, for a timetable in a sheet or file: None to recognise, "" for no column."""

    truck: str | tuple[str, str] | None = None
    departure: str | tuple[str, str] | None = None
    cutoff: str | tuple[str, str] | None = None
    weekdays: str | None = None
    since: str | None = Field(default=None, alias="from")
    until: str | None = None
    active: str | None = None  # a row counts only if this says yes
    cutoff_days_before: str | None = None
    pick_day_before: str | None = None
    lead_days: str | None = None
    loading_minutes: str | None = None
    dock: str | None = None
    key: str | None = None  # where the orders have no truck: the column that they share with it
