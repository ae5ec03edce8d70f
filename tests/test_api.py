import pickle

import pytest

import owbp
from tests.helpers import FOUR_TRUCKS, text


@pytest.mark.parametrize("given", [str, lambda path: path, lambda path: path.read_bytes()])
def test_settings_may_be_a_file(tmp_path, given):
    path = tmp_path / "site.toml"
    path.write_text('day_start = "06:00"\nday_end = "10:00"\ndocks = 4\n')
    plan = owbp.plan(text(FOUR_TRUCKS), given(path))
    assert list(plan.order_sets.wave.sort_values()) == ["06:00", "07:00", "08:00", "09:00"]
    assert plan.to_dict()["rules"]["docks"] == 4


def test_a_settings_file_that_is_missing_is_explained(tmp_path):
    with pytest.raises(owbp.InputError, match="Cannot open"):
        owbp.plan(text(FOUR_TRUCKS), tmp_path / "site.toml")


@pytest.mark.parametrize("row", ["NULL,15:00", "Lyon,soon"])
def test_an_error_can_come_back_from_another_process(row):
    with pytest.raises(owbp.InputError) as raised:
        owbp.plan(f"Truck,Departure\nMetz,15:00\nBonn,16:00\n{row}\n".encode())
    error, twin = raised.value, pickle.loads(pickle.dumps(raised.value))
    assert (type(twin), str(twin), vars(twin).keys()) == (
        type(error),
        str(error),
        vars(error).keys(),
    )
