"""Bytes to text and back again."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.basics.exact import Fraction
from derive.errors import DeriveError
from derive.reading.formats import is_document
from derive.reading.places.encodings import decode
from tests.helpers import claims

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.mark.parametrize(
    ("text", "codec"),
    [
        ("$12 ÷ 4 = 5$ und $2·3 = 7$ und $5² = 35$", "cp437"),
        ("Die Größe der Fläche ist 3 × 4, für alle Körper.", "cp850"),
        ("$12 ÷ 4 = 5$ und $2·3 = 7$", "mac-roman"),
        ("Le carré de l'hypoténuse est égal à la somme", "mac-roman"),
        ("Die Größe ist 3 × 4 = 12 m², „Übung“ 1–3, 5 ÷ 2 = 2½", "cp1252"),
        ("Équation à résoudre: l’angle de 30°", "cp1252"),
        ("Площадь прямоугольника равна произведению его сторон, как показано выше.", "cp1251"),
        ("a·b·c = d²h bei 20 °C", "cp1252"),
        ("12×12=144", "gbk"),
        ("面积 $3 × 4 = 12$", "gbk"),
        ("面積 $3 × 4 = 12$", "cp950"),
        ("功$1+1=2$", "cp950"),
        ("表$1+1=2$", "cp932"),
        ("12×12=144", "cp932"),
        ("面積は $3 × 4 = 12$ です。", "euc_jp"),
        ("넓이는 $12 ÷ 4 = 3$ 이다.", "cp949"),
    ],
)
def test_an_encoding_is_detected_and_named(text, codec):
    found, encoding = decode(text.encode(codec), "a.md")
    assert found == text and encoding.encode(found) == text.encode(codec)
    assert (codec in encoding.note and "--encoding" in encoding.note) == (codec != "cp1252")


@pytest.mark.parametrize(
    ("head", "name"),
    [
        ("% \\usepackage[latin1]{inputenc}\n\\usepackage[latin2]{inputenc}", "a.tex"),
        ('<?xml version="1.0" encoding="ISO-8859-2"?>', "a.xml"),
        ('<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-2">', "a.html"),
    ],
)
def test_a_declaration_is_honoured_unless_the_file_was_converted(head, name):
    for codec in ("latin2", "utf-8"):
        assert decode(f"{head} ą".encode(codec), name)[0] == f"{head} ą"


def test_an_encoding_that_passes_for_ascii():
    text, encoding = decode("面積は $3 × 4 = 12$".encode("iso2022_jp"), "a.md")
    assert text == "面積は $3 × 4 = 12$" and "iso2022_jp" in encoding.note


def test_a_guess_that_reads_badly_is_named():
    assert "--encoding" in decode("άρα 3 + 4 = 7".encode("cp1253"), "a.md")[1].note


def test_a_given_encoding_outranks_the_guess():
    assert decode(b"12 \xf6 4", "a.md", "latin-1")[0] == "12 ö 4"
    for name in ("klingon", "zlib", "unicode_escape"):
        with pytest.raises(DeriveError, match="no encoding"):
            decode(b"", "a.md", name)


def test_a_stray_byte_costs_only_itself():
    data = "$3 × 4 = 13$ café\n\n".encode() + b"caf\xe9 $2 \xd7 3 = 6$\n\n" + "$2·3 = 7$".encode()
    text, encoding = decode(data, "a.md")
    assert [claim.verdict for claim in claims(text)] == ["erratum", "unread", "erratum"]
    assert encoding.note.startswith("a.md:3: byte 0xE9")
    assert encoding.encode(text.replace("13", "12")) == data.replace(b"13", b"12")


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.binary(max_size=3) | st.sampled_from([s.encode() for s in "×é a"]), max_size=12))
def test_any_bytes_are_written_back_as_they_were(pieces):
    data = b"a" + bytes(filter(None, b"".join(pieces)))
    text, encoding = decode(data, "a.md")
    assert encoding.encode(text) == data and text.encode()


def test_fix_keeps_the_encoding_and_the_stray_bytes(folder):
    stray = "é $12 × 12 = 414$ (144) ".encode() + b"caf\xe9\n"
    main = b"\\usepackage[latin2]{inputenc}\\begin{document}\\input{part}\\end{document}"
    part = b"$12 \xd7 12 = 414$ (144) \xb1\n"
    files = {"stray.md": stray, "main.tex": main, "part.tex": part}
    paths = {name: folder.write(name, data) for name, data in files.items()}
    folder.run("fix", "--write", "stray.md", "main.tex", "--jobs", 1)
    for name, data in files.items():
        assert paths[name].read_bytes() == data.replace(b"414", b"144")


def test_the_option_and_the_setting(folder):
    folder.write("a.md", "$2 × 3 = 7$".encode("cp775"))
    assert [c["verdict"] for c in folder.claims("a.md", "--encoding", "cp775")] == ["erratum"]
    folder.write("pyproject.toml", '[tool.derive]\nencoding = "klingon"\n')
    done = folder.run("check", "a.md")
    assert done.returncode == 2 and "klingon" in done.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("所以12×12=144。", ["proved"]),
        ("面积是12 × 12 = 414平方米", ["erratum"]),
        ("所以120×100=1.2万平方米", []),
    ],
)
def test_a_sum_in_chinese_prose(text, expected):
    assert [claim.verdict for claim in claims(decode(text.encode("gbk"), "a.md")[0])] == expected


def test_xml_in_utf_16_is_found_after_a_digit_was_parsed(tmp_path):
    (tmp_path / "a.xml").write_text("<TEI></TEI>", "utf-16")
    assert Fraction("7") == 7 and is_document(tmp_path / "a.xml")
