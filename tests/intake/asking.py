import pytest

from owbp import Question
from owbp.api import read_workday
from owbp.intake import Source, read_orders
from tests.helpers import sets_of, site, text


def lines_of(orders, **options):
    return {(truck, zone): lines for truck, zone, lines, *_ in sets_of(orders, **options)}


def answered(orders, answer, **changes):
    """The lines after choosing the answer whose label starts so; the choice is saved and loaded."""
    content, settings = text(orders) if isinstance(orders, str) else orders, site(**changes)
    with pytest.raises(Question) as caught:
        read_workday(content, settings)
    (chosen,) = (c for label, c in caught.value.answers.items() if label.startswith(answer))
    saved = type(settings).load(settings.changed(chosen).to_toml().encode())
    return lines_of(content, **saved.model_dump())


def layout_of(orders, **changes):
    content = text(orders) if isinstance(orders, str) else orders
    return read_orders(Source.open(content, None, None), site(**changes)).layout
