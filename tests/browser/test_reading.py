from owbp.store import Database, history, site


def test_a_file_is_described_on_the_page_with_a_preview(server, visit, tmp_path):
    head = "Order,Carrier,Route,Location,Quantity,Departure\n"
    rows = ["1,Fast,7,WH/Stock/B-04-2,3,15:00\n", "2,Fast,7,WH/Stock/C-01-1,-2,15:00\n"]
    (first := tmp_path / "early.csv").write_text(head + "".join(rows))
    (second := tmp_path / "late.csv").write_text(
        f"{head}{rows[0]}3,Slow,7,WH/Stock/D-01-1,1,18:00\n"
    )
    user = visit(server.url, {"width": 1366, "height": 2500})
    user.upload(first)
    for answer in ("Carrier + Route", "B (part 3)"):
        user.sees(answer)
        choice = user.main.get_by_test_id("stHorizontalBlock").filter(has_text=answer).last
        choice.get_by_role("button", name="Choose").click()
        user.settle()
    user.sees("negative (1 row)")
    user.make_plan()
    user.go("Orders")
    user.main.get_by_text("Row filter, more files and formats").click()
    user.settle()
    user.sees("With these choices, 1 truck, 2 zones")
    user.choose("Use only some rows, by", "Quantity")
    user.sees("Use the rows whose Quantity")
    user.choose("Test", "is greater than")
    user.sees("With these choices, 1 truck, 1 zone")
    user.upload(second, number=2)
    user.sees("With these choices, 2 trucks, 2 zones, 2 order sets, 2 lines")


def test_a_picked_value_is_asked_about_and_the_answer_can_be_changed(server, visit, tmp_path):
    rows = [f"{n},Lyon,15:00,{value}\n" for n, value in enumerate(["", "Short", "07:30"])]
    (file := tmp_path / "orders.csv").write_text("".join(["Order,Truck,Departure,Done\n", *rows]))
    user = visit(server.url, {"width": 1366, "height": 2500})
    user.upload(file)
    user.make_plan()
    user.go("Orders")
    user.main.get_by_text("What is picked already").click()
    user.settle()
    user.choose("Picked", "Done")
    user.sees("says Short, which is no time and no plain yes")
    choice = user.main.get_by_test_id("stHorizontalBlock").filter(has_text="No, they are").last
    choice.get_by_role("button", name="Choose").click()
    user.settle()
    user.sees("1 line (picked already)")
    user.sees("Values that mean still to pick")


def test_a_status_is_shown_once_and_what_is_unticked_stays_out(server, visit, tmp_path):
    def export(*statuses):
        rows = [f"{n},Lyon,A,15:00,{status}\n" for n, status in enumerate(statuses)]
        (file := tmp_path / f"{len(rows)}.csv").write_text(
            "".join(["Order,Truck,Zone,Departure,Lage\n", *rows])
        )
        return file

    usual = ["Frei"] * 6 + ["**Gesperrt**"] * 2
    user = visit(server.url)
    user.upload(export(*usual))
    user.sees("Is every row to be picked?")
    user.main.get_by_text("**Gesperrt** (2 rows)").click()
    user.click("Remember this and plan")
    user.sees("1 order set, 6 lines", timeout=240_000)

    user = visit(server.url)
    user.upload(export(*usual, "Frei"))
    user.sees("1 order set, 7 lines", timeout=240_000)
    user.go("Orders")
    user.sees("2 rows (Lage is **Gesperrt**)")
    user.upload(export(*usual, "Entwurf", "Entwurf"))
    user.sees("New in column Lage: Entwurf (2 rows). Those rows are planned.")
    user.make_plan()
    user.sees("Is every row to be picked?")
    user.publish()
    user.open(f"{server.url}/status")
    user.click("Leave out Entwurf")
    user.sees("Rows whose Lage is Entwurf are still on the checklists")
    assert site.load_settings(Database(server.folder / "owbp.sqlite3")).keep["Lage"].all_except == (
        "**Gesperrt**",
        "Entwurf",
    )
    user.tab("Replan")
    user.upload(export(*usual, "Frei", "Frei", "Sperre"))
    user.sees("New in column Lage: Sperre (1 row)")


def test_a_clean_file_leads_to_its_plan_and_its_columns_are_missed_later(server, visit, tmp_path):
    (first := tmp_path / "a.csv").write_text("Truck,Zone,Departure,Site\nLyon,A,15:00,Ghent\n")
    (second := tmp_path / "b.csv").write_text("Truck,Zone,Departure\nLyon,A,15:00\n")
    user = visit(server.url)
    user.upload(first)
    user.sees("Click a bar for its checklist", timeout=240_000)
    user.go("Orders")
    user.upload(second)
    user.sees("lacks a column that it had before: Site")


def test_the_columns_of_a_first_export_in_another_language_are_chosen_once(server, visit, tmp_path):
    rows = [f"{n},Vigo,{'Seco' if n % 3 else 'Frío'},15:00\n" for n in range(9)]
    (file := tmp_path / "pedidos.csv").write_text("".join(["Pedido,Ruta,Zona,Salida\n", *rows]))
    user = visit(server.url)
    user.upload(file)
    for answer in ("Ruta", "Salida"):
        choice = user.main.get_by_test_id("stHorizontalBlock").filter(has_text=answer)
        choice.get_by_role("button", name="Choose").last.click()
        user.settle()
    user.choose("Does a column name the zone?", "Zona")
    user.click("Remember this and plan")
    user.sees("2 order sets, 9 lines", timeout=240_000)

    user = visit(server.url)
    user.upload(file)
    user.sees("2 order sets, 9 lines", timeout=240_000)


def test_a_history_is_kept_without_the_rows_that_were_unticked(server, visit, tmp_path):
    rows = [
        f"Lyon,A,5,2026-02-0{day} 07:00,2026-02-0{day} 15:00,{depot}\n"
        for day in (2, 3)
        for depot in ("Ost", "Ost", "West")
    ]
    head = "Truck,Zone,Lines,Entered,Departure,Depot\n"
    (file := tmp_path / "past.csv").write_text("".join([head, *rows]))
    database = Database(server.folder / "owbp.sqlite3")
    user = visit(f"{server.url}/history")
    user.upload(file)
    user.sees("Was every row picked here?")
    assert history.listed(database) == ()
    user.main.get_by_text("West (2 rows)").click()
    user.click("Add to the history")
    user.sees("2 in use")
    assert [day.lines for day in history.whole(database).days] == [10, 10]
