"""Colours that stay apart under the common kinds of colour blindness."""

ACCENT = "#0B5C73"
BEFORE = "#A7B2BA"
ALERT = "#C8500F"
INK = "#1B2730"
GRID = "#E3E8EB"
# Paul Tol's muted scheme, ordered so that neighbours also differ in lightness.
_TRUCKS = (
    "#332288",
    "#88CCEE",
    "#117733",
    "#DDCC77",
    "#882255",
    "#44AA99",
    "#AA4499",
    "#999933",
    "#CC6677",
)
SERIES = (BEFORE, ACCENT, "#E69F00", "#882255", "#88CCEE", "#117733")


def truck_colour(truck: int) -> str:
    """Trucks are numbered by departure, so those that share a wave mostly differ."""
    return _TRUCKS[truck % len(_TRUCKS)]
