"""A made-up day of three waves, the first of which started twenty minutes ago."""

import datetime as dt

from owbp import Settings


def write_day(folder):
    start = dt.datetime.now() - dt.timedelta(minutes=20)
    clock = [f"{start + dt.timedelta(hours=hours):%H:%M}" for hours in range(4)]
    rows = [
        f"SO{wave},{truck},{zone},30,{clock[wave]}\n"
        for wave, truck in enumerate(["<b>Lyon</b>", "Metz", "Bonn"], 1)
        for zone in ("Pallets", "Cold & dry")
    ]
    (folder / "orders.csv").write_text("".join(["Order,Truck,Zone,Lines,Departure\n", *rows]))
    (folder / "site.toml").write_text(Settings(day_start=clock[0], day_end=clock[3]).to_toml())
    return folder / "orders.csv", folder / "site.toml"
