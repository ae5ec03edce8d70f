# ruff: noqa: RUF001
import pytest

from owbp import InputError, Question
from owbp.intake.containers import read_sheets
from tests.intake import shapes

NAMES = {
    "gbk": ["上海 2号线", "深圳", "太原", "小平", "北京", "A区", "通州", "石家庄", "苏州"],
    "big5": ["台北 一線", "高雄", "台中", "新竹", "許功蓋", "四號", "桃園"],
    "shift_jis": ["東京 第1便", "大阪", "ヤマト", "ﾔﾏﾄ", "札幌", "ポスト", "ｻｶﾞﾜ"],
    "cp949": ["부산 1호", "서울", "대구"],
    "cp866": ["Москва Север", "КАЗАНЬ", "Тверь", "самара"],
    "koi8-r": ["Москва Север", "КАЗАНЬ", "Тверь", "самара", "МОСКВА"],
}


def rows_of(names):
    return [["Truck", "Departure"], *([name, "15:00"] for name in names)]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [(page, some) for page, names in NAMES.items() for some in [names, *([n] for n in names)]],
)
def test_the_question_shows_whole_names(encoding, names):
    content = shapes.delimited(rows_of(names), ";", encoding)
    with pytest.raises(Question, match="encoding") as asked:
        read_sheets(content)
    right = next(a for label, a in asked.value.answers.items() if label.startswith(names[0]))
    (sheet,) = read_sheets(content, right["file.encoding"])
    assert [sheet.cells(at) for at in range(len(sheet.rows))] == rows_of(names)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *(("utf-8", names) for names in NAMES.values()),
        *(("utf-8", [name]) for name in ("Łódź", "Αθήνα", "Liège", "é", "Đà Nẵng", "°µ")),
        *(("cp1252", [name]) for name in ("MÁLAGA", "Größe", "Århus", "KÖLN")),
        *(("cp1251", [name]) for name in ("Москва", "Уфа")),
        ("cp1251", ["САМАРА", "ТВЕРЬ"]),
    ],
)
def test_what_is_plain_is_not_asked(encoding, names):
    assert read_sheets(shapes.delimited(rows_of(names), ";", encoding))[0].cells(1)[0] == names[0]


@pytest.mark.parametrize("chosen", [None, "cp1252"])
def test_utf8_that_is_cut_off_is_still_refused(chosen):
    with pytest.raises(InputError, match="cut off"):
        read_sheets("Departure,Truck\n15:00,上海仓库\n16:00,北京仓库".encode()[:-1], chosen)


@pytest.mark.parametrize("label", ["hex", "idna", "unknown-8bit", "utf-32"])
def test_a_label_that_is_no_encoding_is_passed_over(label):
    page = shapes.web_page(rows_of(["Liège"])).decode().replace("utf-8", label).encode("cp1252")
    assert read_sheets(page)[0].cells(1)[0] == "Liège"


def test_a_web_archive_takes_the_answer():
    head = b"Content-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n"
    page = shapes.web_page(rows_of(["上海"])).decode().encode("gbk")
    assert read_sheets(head + page + b"\n--b--", "gb18030")[0].cells(1)[0] == "上海"
