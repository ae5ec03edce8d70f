from tests.helpers import spanish


def answer(user, *headers):
    for header in headers:
        choice = user.main.get_by_test_id("stHorizontalBlock").filter(has_text=header)
        choice.get_by_role("button", name="Choose").last.click()
        user.settle()


def test_the_columns_of_a_first_export_in_another_language_are_chosen_once(server, visit, tmp_path):
    user = visit(server.url, {"width": 1366, "height": 2500})
    user.upload(spanish(tmp_path))
    answer(user, "Ruta", "Salida")
    user.main.get_by_text("Retenido (2 rows)").click()
    user.choose("Does a column name the zone?", "Zona")
    user.choose("Order number", "Pedido")  # outside the form, whose choices must stay
    user.sees("order number from Pedido")
    user.click("Go on to the plan")
    user.sees("2 order sets, 9 lines", timeout=240_000)

    user = visit(server.url)
    user.upload(spanish(tmp_path))
    user.sees("2 order sets, 9 lines", timeout=240_000)
