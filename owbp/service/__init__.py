"""Is this crew enough? The share of trucks that it gets away on time, and the crew for a share."""

from owbp.service.crew_search import (
    COUNTLESS,
    USUAL_TARGET,
    CrewSearch,
    CrewStep,
    TargetCrew,
    target_of,
)
from owbp.service.orders import ZoneOrders, last_safe_waves, open_orders
from owbp.service.out_of_reach import Obstacle, obstacles, obstacles_text
from owbp.service.outcome import Service
from owbp.service.possible_days import PossibleDays, VolumeScale
from owbp.service.turns import (
    Turns,
    as_replanned,
    by_the_list,
    in_order_of_urgency,
    once_docked,
    with_spare_docks,
)

__all__ = [
    "COUNTLESS",
    "USUAL_TARGET",
    "CrewSearch",
    "CrewStep",
    "Obstacle",
    "PossibleDays",
    "Service",
    "TargetCrew",
    "Turns",
    "VolumeScale",
    "ZoneOrders",
    "as_replanned",
    "by_the_list",
    "in_order_of_urgency",
    "last_safe_waves",
    "obstacles",
    "obstacles_text",
    "once_docked",
    "open_orders",
    "target_of",
    "with_spare_docks",
]
