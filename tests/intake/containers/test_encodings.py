# ruff: noqa: RUF001
"""Names come out as they were written, or the note shows how they were read."""

import pytest

from owbp import InputError
from owbp.intake.containers import read_sheets
from tests.intake import shapes

RECOGNISED = {
    "cp1252": ["Düsseldorf", "Köln", "Gießen"],
    "cp850": ["Düsseldorf", "Köln", "Nürnberg"],
    "mac_roman": ["Liège", "Orléans", "Besançon"],
    "cp1250": ["Łódź", "Wrocław", "Gdańsk"],
    "cp1254": ["İzmir", "Şişli", "Eskişehir"],
    "cp1251": ["Москва Север", "Казань", "Тверь"],
}
TO_CHOOSE = {
    "gb18030": ["上海 2号线", "深圳", "A区", "石家庄"],
    "cp950": ["台北 一線", "高雄", "許功蓋", "四號"],
    "cp932": ["東京 第1便", "ヤマト", "ﾔﾏﾄ", "ポスト"],
    "cp949": ["부산 1호", "서울", "대구"],
    "cp866": ["Москва Север", "КАЗАНЬ", "самара"],
    "koi8-r": ["Москва Север", "КАЗАНЬ", "самара"],
}


def rows_of(names):
    return [["Truck", "Departure"], *([name, "15:00"] for name in names)]


def read(names, encoding, chosen=None):
    (sheet,) = read_sheets(shapes.delimited(rows_of(names), ";", encoding), chosen)
    return [sheet.cells(at)[0] for at in range(1, len(sheet.rows))], sheet.notes


@pytest.mark.parametrize(("encoding", "names"), RECOGNISED.items())
def test_a_usual_code_page_is_recognised_and_its_names_are_shown(encoding, names):
    found, (note,) = read(names, encoding)
    assert found == names and all(name in note for name in names[:3])


def test_names_of_several_languages_are_shown_as_read_and_the_setting_puts_them_right():
    """The guess goes by language, and takes these for Central European."""
    names = ["Liège", "Málaga", "Besançon", "Düsseldorf"]
    found, (note,) = read(names, "cp1252")
    assert found[0] in note and read(names, "cp1252", chosen="cp1252") == (names, [])


@pytest.mark.parametrize(("encoding", "names"), TO_CHOOSE.items())
def test_any_other_is_never_misread_in_silence_and_can_be_chosen(encoding, names):
    assert "choose another" in read(names, encoding)[1][0]
    assert read(names, encoding, chosen=encoding) == (names, [])


@pytest.mark.parametrize("chosen", [None, "cp1252"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_unicode_needs_no_note_and_is_read_whatever_was_chosen(encoding, chosen):
    for names in (["Lyon"], ["é"], ["Αθήνα", "Đà Nẵng"], *RECOGNISED.values(), *TO_CHOOSE.values()):
        assert read(names, encoding, chosen) == (names, [])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_first_accent_may_come_late_in_a_long_file(encoding):
    assert read([*["Lyon"] * 30_000, "Köln"], encoding)[0][-1] == "Köln"


@pytest.mark.parametrize("chosen", [None, "cp1252"])
def test_utf8_that_is_cut_off_is_refused(chosen):
    with pytest.raises(InputError, match="cut off"):
        read_sheets("Departure,Truck\n15:00,上海仓库\n16:00,北京仓库".encode()[:-1], chosen)


@pytest.mark.parametrize("label", ["hex", "idna", "unknown-8bit", "utf-32"])
def test_a_label_that_is_no_encoding_is_passed_over(label):
    page = shapes.web_page(rows_of(["Köln"])).decode().replace("utf-8", label).encode("cp1252")
    assert read_sheets(page)[0].cells(1)[0] == "Köln"


def test_a_web_page_is_read_in_the_encoding_that_it_names():
    page = shapes.web_page(rows_of(["上海"])).decode().replace("utf-8", "gb2312").encode("gbk")
    assert read_sheets(page)[0].cells(1)[0] == "上海"


def test_a_web_archive_takes_the_chosen_encoding():
    head = b"Content-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n"
    page = shapes.web_page(rows_of(["上海"])).decode().encode("gbk")
    assert read_sheets(head + page + b"\n--b--", "gb18030")[0].cells(1)[0] == "上海"
