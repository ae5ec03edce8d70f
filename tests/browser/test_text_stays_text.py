import io

import openpyxl

from tests.intake.shapes import delimited

NAMES = ["=1+1", "<b>x</b>", "![a](b)", ":red[y] *z* $1$ :smile:"]


def test_names_appear_literally_everywhere(server, visit, tmp_path):
    rows = [[truck, zone, 10, "14:30", "15:00"] for truck in NAMES for zone in NAMES]
    faulty = [[name, "A", name, "", "15:00"] for name in NAMES]
    path = tmp_path / "*orders* <i>.csv"
    path.write_bytes(
        delimited([["Truck", "Zone", "Lines", "Cut-off", "Departure"], *rows, *faulty])
    )

    def shows_every_name(part=None):
        text = (part or user.main).text_content()
        assert [name for name in NAMES if name not in text] == []
        assert user.main.locator('img[src="b"], b:text-is("x"), em, .katex').count() == 0

    user = visit(server.url)
    user.upload(path)
    user.sees(path.name)
    shows_every_name(user.main.get_by_role("alert"))
    sheet = openpyxl.load_workbook(io.BytesIO(user.download("Download these rows"))).active
    assert [(cell.value, cell.data_type) for cell in sheet["C"][1:]] == [(n, "s") for n in NAMES]
    user.click("Leave out 4 rows")
    shows_every_name(user.main)

    user.make_plan()
    zones = user.main.locator("[class*='st-key-plan-zone'] button").all_inner_texts()
    assert {zone.replace("\u2060", "") for zone in zones} == {*NAMES, "All zones"}
    shows_every_name(user.main.locator(".checklist").first)
    hovered = ""
    for block in user.main.locator(".st-key-plan-chart .xy .trace:nth-child(3) .point").all():
        block.hover(force=True)
        user.settle()
        hovered += user.main.locator(".st-key-plan-chart .hoverlayer").text_content()
    assert all(name in hovered for name in NAMES)
    user.unfold("All figures")
    user.sees("Double")
    shows_every_name(user.main.locator(".st-key-map"))

    book = openpyxl.load_workbook(io.BytesIO(user.download("Excel")))
    assert {(cell.value, cell.data_type) for cell in book["Wave plan"]["D"][4:]} == {
        (n, "s") for n in NAMES
    }
