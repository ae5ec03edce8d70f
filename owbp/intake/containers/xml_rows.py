"""Streaming the rows of an XML spreadsheet, so that memory does not grow with the file."""

from collections.abc import Iterator
from itertools import groupby
from typing import IO, Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse


def sheets_of(
    xml: IO[Any], sheet_tag: str, row_tag: str
) -> Iterator[tuple[Element, Iterator[Element]]]:
    """Each sheet's element with its rows. Entities and outside references are refused."""
    for sheet, rows in groupby(_rows(xml, sheet_tag, row_tag), key=lambda pair: pair[0]):
        yield sheet, (row for _, row in rows)


def _rows(xml: IO[Any], sheet_tag: str, row_tag: str) -> Iterator[tuple[Element, Element]]:
    sheet = None
    for event, element in iterparse(xml, ("start", "end")):
        if event == "start" and element.tag == sheet_tag:
            sheet = element
        elif event == "end" and element.tag == row_tag and sheet is not None:
            yield sheet, element
            element.clear()
