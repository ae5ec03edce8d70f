"""Small made-up inputs."""

import io
import random
import textwrap
from dataclasses import replace

import openpyxl

from owbp import Settings
from owbp.api import read_workday
from owbp.day import Timing, regrouped
from owbp.pipeline import PlanRequest, PreviousPlan, StartedWaves, propose
from owbp.planning import docks_needed
from owbp.store.floor import ticks_in


def text(table):
    return textwrap.dedent(table).strip("\n").encode() + b"\n"


def site(**changes):
    return Settings().changed({"day_start": "06:00", "day_end": "22:00", **changes})


def workday_of(orders, *, date=None, skip_bad_rows=False, timetable_file=None, **changes):
    return read_workday(
        text(orders) if isinstance(orders, str) else orders,
        site(**changes),
        date=date,
        skip_bad_rows=skip_bad_rows,
        timetable=timetable_file,
    )


def sets_of(orders, **options):
    return sets_in(workday_of(orders, **options))


def sets_in(day):
    """(truck, zone, lines, earliest wave, latest wave) for each order set."""
    labels = day.day.labels
    return sorted(
        (day.trucks.name[t], day.zones[z], n, labels[day.earliest[t]], labels[day.latest[t]])
        for t, z, n in zip(day.sets.truck, day.sets.zone, day.sets.lines, strict=True)
    )


def xlsx(rows=None, *, edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Orders": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    if edit:
        edit(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


# Four waves from 06:00. At its deadline everything is picked at 09:00; level is 60 minutes a wave.
FOUR_TRUCKS = """
    Truck,Zone,Lines,Departure
    Lyon,A,60,10:00
    Ghent,A,60,10:00
    Metz,A,60,10:00
    Bonn,A,60,10:00
"""

# The best plan is 60, 0, 60, 120. It is level if Lyon or Metz can be picked at 07:00.
LATE_ORDERS = """
    Truck,Lines,Cut-off,Departure
    Bonn,60,06:00,07:00
    Ghent,60,08:00,09:00
    Lyon,60,09:00,10:00
    Metz,60,09:00,10:00
"""


def random_orders(seed, trucks=24):
    """Rows of a made-up day from 06:00 to 14:00."""
    chance = random.Random(seed)
    return [
        [f"T{truck}", zone, chance.randint(5, 200), f"{leaves - window:02}:00", f"{leaves:02}:00"]
        for truck in range(trucks)
        for leaves, window in [(chance.randint(8, 14), chance.randint(1, 4))]
        for zone in chance.sample("ABC", chance.randint(1, 3))
    ]


def workday_from(rows, **changes):
    lines = ["Truck,Zone,Lines,Cut-off,Departure", *(",".join(map(str, row)) for row in rows)]
    return workday_of("\n".join(lines), **{"day_end": "14:00", **changes})


def random_workday(seed):
    rows = random_orders(seed)
    return workday_from(
        rows,
        docks=docks_needed(workday_from(rows)) + seed % 3,
        breaks=[{"start": "10:00", "minutes": 20}],
    )


def at(workday, clock):
    """An export that is taken and planned at that time."""
    return Timing(*[workday.day.moment(clock)] * 2)


def replan(old, workday, clock, ticked=None, *, effort=None, **request):
    """Without ticks, as a script does it."""
    started = StartedWaves.ALL_DONE if ticked is None else StartedWaves.AS_REPORTED
    timing = at(workday, clock) if isinstance(clock, str) else Timing(clock, clock)
    asked = PlanRequest(workday, timing, PreviousPlan.of(old), started, ticked, **request)
    return propose(asked, **({"effort": effort} if effort else {}))


def under(workday, **changes):
    return regrouped(workday.with_settings(workday.settings.changed(changes)))


def ticks(database, date):
    with database.reading() as connection:
        return ticks_in(connection, date)


def spanish(folder, day=2):
    """Nine lines in two zones, and two that are on hold."""
    rows = [
        f"{n},Vigo,{'Seco' if n % 3 else 'Frío'},2026-02-0{day} 15:00,2026-02-0{day} 07:0{n % 7},"
        + ("Libre\n" if n < 9 else "Retenido\n")
        for n in range(11)
    ]
    file = folder / f"pedidos-{day}.csv"
    file.write_text("".join(["Pedido,Ruta,Zona,Salida,Alta,Estado\n", *rows]))
    return file


def with_trucks(workday, **columns):
    """Each column is a dictionary by the truck's name. Other trucks stay as they are."""
    trucks = workday.trucks.copy()
    for column, values in columns.items():
        trucks[column] = [
            values.get(*each) for each in zip(trucks.name, trucks[column], strict=True)
        ]
    return replace(workday, trucks=trucks)
