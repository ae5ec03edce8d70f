import tomllib

import pytest

from owbp.settings.toml_text import parsed


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding):
    content = 'currency\u00a0= "€"\r\n[rates]\r\n"Kühl…" = 1'.encode(encoding)
    assert parsed(content) == {"currency": "€", "rates": {"Kühl…": 1}}


def test_a_windows_line_added_to_utf8():
    assert parsed('a = "é"\n'.encode("utf-8-sig") + b'b = "\xe9"') == {"a": "é", "b": "é"}


@pytest.mark.parametrize("byte", b"\x81\x8d\x8f\x90\x9d")
def test_bytes_that_windows_1252_lacks(byte):
    assert parsed(b"a = 1 # %c" % byte) == {"a": 1}
    with pytest.raises(UnicodeError, match="line 2 is neither"):
        parsed(b'a = 1\nb = "K%chl"' % byte)


@pytest.mark.parametrize("odd", "\u00a0\u202f\u2003\u2009\u3000\u200b\u200e\u2060\ufeff\u00ad")
def test_odd_spaces_go_except_in_strings(odd):
    text = "_a_=_[_1,_'x_y'_]_# it's\n_\n_[t]_\nb_=_\"_\\\"#_\"_\nc = '''_\n'_'''_"
    assert parsed(text.replace("_", odd).encode()) == {
        "a": [1, f"x{odd}y"],
        "t": {"b": f'{odd}"#{odd}', "c": f"{odd}\n'{odd}"},
    }


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("“06:00”", "06:00"),
        ('"06:00”', "06:00"),
        ("„Dock #2\u00a0A“ # note", "Dock #2\u00a0A"),
        ("[“a”, ”b”]", ["a", "b"]),
        ("‘L’Isle’", "L’Isle"),  # noqa: RUF001
        ('“12" tyre”', '12" tyre'),
        ('"the “big” one"', "the “big” one"),
        ("{“Kühl” = “x”}", {"Kühl": "x"}),
    ],
)
def test_curly_quotes(written, value):
    assert parsed(f"a = {written}\r\nb = 1".encode()) == {"a": value, "b": 1}


def test_an_error_keeps_its_line():
    with pytest.raises(tomllib.TOMLDecodeError, match="line 3"):
        parsed("a\u00a0= 1\r\n\r\nb = “open".encode())
