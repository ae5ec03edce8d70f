"""Writers for the kinds of file that exports come in. Each takes rows of cells and gives bytes."""

import csv
import datetime as dt
import html
import io
import struct
import zipfile
from email.message import EmailMessage

import xlwt

from tests.helpers import xlsx


class Padded(int):
    """A number in a cell with the format 000."""

    def __str__(self):
        return f"{self:03}"


def delimited(rows, separator=",", encoding="utf-8", newline="\r\n", hint=False):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=newline).writerows(rows)
    return (f"sep={separator}{newline}" * hint + buffer.getvalue()).encode(encoding)


def paged(rows, per_page=7):
    header, *body = (f"|{'|'.join(f'{cell!s:<20}' for cell in row)}|" for row in rows if row)
    frame = "-" * len(header)
    pages = (
        [
            f"\f04.03.2026   Open tasks   {at // per_page + 1}",
            frame,
            header,
            frame,
            *body[at : at + per_page],
            frame,
        ]
        for at in range(0, len(body), per_page)
    )
    return "\r\n".join(line for page in pages for line in page).encode("cp1252")


def web_page(rows):
    body = "".join(
        f"<tr>{''.join(f'<td>{html.escape(str(c))}</td>' for c in row)}</tr>" for row in rows
    )
    return (
        f'<html><head><meta charset="utf-8"></head><body><table>{body}</table></body></html>'
    ).encode()


def web_archive(rows):
    message = EmailMessage()
    message.add_related(web_page(rows).decode(), subtype="html", cte="quoted-printable")
    return message.as_bytes()


def xml_2003(rows):
    def cell(number, value):
        kind, text = "String", html.escape(str(value))
        if isinstance(value, dt.datetime):
            kind, text = "DateTime", value.isoformat(timespec="milliseconds")
        elif isinstance(value, int | float):
            kind = "Number"
        style = ""
        if isinstance(value, Padded):
            style, text = 'ss:StyleID="padded"', int(value)
        data = f'<Data ss:Type="{kind}">{text}</Data>'
        return f'<Cell ss:Index="{number}" {style}>{data}</Cell>' * (value != "")

    body = "".join(f"<Row>{''.join(cell(*c) for c in enumerate(row, 1))}</Row>" for row in rows)
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        '<Styles><Style ss:ID="plain"/>'
        '<Style ss:ID="padded"><NumberFormat ss:Format="000"/></Style></Styles>'
        f'<Worksheet ss:Name="Orders"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode()


def archive(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as target:
        for name, content in files.items():
            target.writestr(name, content)
    return buffer.getvalue()


def ods(rows, manifest="<manifest/>"):
    def cell(value):
        stored = ""
        if isinstance(value, dt.datetime):
            stored = f'office:date-value="{value.isoformat()}"'
        elif isinstance(value, int | float):
            stored = f'office:value="{value + 0}"'
        return (
            f"<table:table-cell {stored}><text:p>{html.escape(str(value))}</text:p>"
            "</table:table-cell>"
        )

    padding = '<table:table-cell table:number-columns-repeated="1000"/>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell, row))}{padding}</table:table-row>" for row in rows
    )
    body += f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": (
                f'<office:document {spaces}><table:table table:name="Orders">{body}</table:table>'
                "</office:document>"
            ),
        }
    )


def xls(rows):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet, stamp = book.add_sheet("Orders"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            if value == "#N/A":
                sheet.row(r).set_cell_error(c, "#N/A!")
            elif isinstance(value, Padded):
                sheet.write(r, c, int(value), xlwt.easyxf(num_format_str="000"))
            else:
                sheet.write(r, c, value, *[stamp] * isinstance(value, dt.datetime))
    book.save(buffer)
    return buffer.getvalue()


def xlsb(rows):
    """Without date styles, so dates are bare serial numbers."""

    def record(kind, content=b""):
        def seven_bits(number):
            return bytes([number]) if number < 128 else bytes([number % 128 + 128, number // 128])

        return seven_bits(kind) + seven_bits(len(content)) + content

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, isinstance(value, Padded))
        if isinstance(value, dt.datetime):
            value = (value - dt.datetime(1899, 12, 30)) / dt.timedelta(days=1)
        if value == "#N/A":
            return record(3, place + b"\x2a")
        return (
            record(6, place + text(value))
            if isinstance(value, str)
            else record(5, place + struct.pack("<d", value))
        )

    body = b"".join(
        record(0, struct.pack("<I", r) + bytes(21))
        + b"".join(cell(*c) for c in enumerate(row) if c[1] != "")
        for r, row in enumerate(rows)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows), 0, 9))
    sheet = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Orders"))
    styles = [
        *(record(615, struct.pack("<I", 1)), record(44, struct.pack("<H", 164) + text("000"))),
        *(record(616), record(617, struct.pack("<I", 2))),
        *(record(47, struct.pack("<HH", 0, number) + bytes(12)) for number in (0, 164)),
        record(618),
    ]
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = (
        '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'.format
    )
    return archive(
        {
            "_rels/.rels": link(office, "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": record(131)
            + record(143)
            + sheet
            + record(144)
            + record(157, bytes(26))
            + record(132),
            "xl/styles.bin": b"".join(styles),
            "xl/_rels/workbook.bin.rels": link(office, "worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": record(129)
            + extent
            + record(145)
            + body
            + record(146)
            + record(130),
        }
    )


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "xlsb": xlsb, "ods": ods, "xml": xml_2003}
TEXTS = {
    "csv": delimited,
    "semicolons": lambda rows: delimited(rows, ";", "cp1252"),
    "mark": lambda rows: delimited(rows, ";", "utf-8-sig", "\n"),
    "tabs": lambda rows: delimited(rows, "\t", "utf-16"),
    "unmarked": lambda rows: delimited(rows, "\t", "utf-16-be"),
    "mac": lambda rows: delimited(rows, ",", "mac_roman", "\r"),
    "dos": lambda rows: delimited(rows, "|", "cp850"),
    "hint": lambda rows: delimited(rows, "^", hint=True),
    "html": web_page,
    "mhtml": web_archive,
}
