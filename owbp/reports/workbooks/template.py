"""An empty order file to fill in."""

import datetime as dt

from owbp.reports.workbooks.sheets import add_sheet, as_bytes, new_book, write_table

HELP = [
    "Replace the three made-up rows on the Orders sheet with your own, and upload the file.",
    "Truck: the truck or route. A route that leaves twice has two different departures.",
    "Zone: where the lines are picked. Remove the column if you have a single zone.",
    "Lines: the number of order lines, not of units. Remove the column if each row is one line.",
    "Cut-off: when the truck's orders are complete. Leave it empty if they are in from the start.",
    "Departure: when the truck leaves, as a time (15:00) or a date and time.",
]


def template_workbook() -> bytes:
    book = new_book()
    orders = add_sheet(book, "Orders")
    example = {
        "Truck": ["Lyon", "Lyon", "Ghent"],
        "Zone": ["Shelving", "Pallets", "Shelving"],
        "Lines": [120, 35, 80],
        "Cut-off": [dt.time(11), dt.time(11), dt.time(13, 30)],
        "Departure": [dt.time(15), dt.time(15), dt.time(17)],
    }
    write_table(orders, example)
    for column, number_format in zip("ABDE", ("@", "@", "hh:mm", "hh:mm"), strict=True):
        orders.column_dimensions[column].number_format = number_format  # 007 keeps its zeros
        for cell in orders[column][1:]:
            cell.number_format = number_format
    write_table(add_sheet(book, "Help"), {"How to fill in this file": HELP}, main=False)
    return as_bytes(book)
