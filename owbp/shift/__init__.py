"""How is today going? Status, the real pace, moves by hand and dock numbers."""

from owbp.shift.by_hand import moved, pins_of, released
from owbp.shift.delays import delay_minutes, usual_delays
from owbp.shift.dock_numbering import dock_numbers
from owbp.shift.earlier_trucks import EarlierTruck, on_the_day
from owbp.shift.last_export import LastExport
from owbp.shift.pace import PaceToday, as_measured
from owbp.shift.status import Mark, Status, orders_close

__all__ = [
    "EarlierTruck",
    "LastExport",
    "Mark",
    "PaceToday",
    "Status",
    "as_measured",
    "delay_minutes",
    "dock_numbers",
    "moved",
    "on_the_day",
    "orders_close",
    "pins_of",
    "released",
    "usual_delays",
]
