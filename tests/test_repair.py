import pytest

from tests.helpers import claims

pytestmark = pytest.mark.usefixtures("in_process")

TRANSCRIPTION = "---\nsymbols:\n  a b c l p M X y: {positive: true}\n---\n$$%s \\quad (1)$$\n"
CHECK = """from sympy import sqrt
from derive import Audit
audit = Audit("book")
a, b, c, l, p, M, X, y = audit.symbols("a b c l p M X y")
audit.follows("1", given={M: %s})
"""


@pytest.mark.parametrize(
    ("printed", "true", "repaired"),
    [
        (r"M = \frac{p 1}{8} + l", "p * l / 8 + l", r"M = \frac{p l}{8} + l"),
        (r"M = \frac{p l^3}{8}", "p * l**2 / 8", r"M = \frac{p l^2}{8}"),
        (r"M = \frac{p l^2}{3}", "p * l**2 / 8", r"M = \frac{p l^2}{8}"),
        (r"M = a - X_y + X + y", "a - X * y + X + y", r"M = a - X y + X + y"),
        (r"M = a b + c", "a * (b + c)", r"M = a (b + c)"),
        (r"M = \frac{a}{b} + c", "a / (b + c)", r"M = \frac{a}{b + c}"),
        (r"M = \sqrt{a + b}", "sqrt(a) + b", r"M = \sqrt{a} + b"),
        (r"M = a b + c", "a * b * c + c", r"M = a b c + c"),
        (r"M = a^3 - b^3 + c", "a**2 + b**2 + c", r"M = a^2 + b^2 + c"),
    ],
)
def test_repair_against_a_check_file(folder, printed, true, repaired):
    folder.write("transcriptions/book.md", TRANSCRIPTION % printed)
    folder.write("checks/book.py", CHECK % true)
    (claim,) = folder.claims()
    assert claim["repairs"][0]["latex"] == repaired


def test_without_a_repair_the_derived_form_is_given(folder):
    folder.write("transcriptions/book.md", TRANSCRIPTION % "M = a + b")
    folder.write("checks/book.py", CHECK % "a**5 * b / (7 + a * b) + 13 * b**4")
    (claim,) = folder.claims()
    assert (claim["verdict"], claim["repairs"]) == ("erratum", []) and "13*" in claim["expected"]
    assert set(claim["witness"]) == {"a", "b", "left side", "right side"}


@pytest.mark.parametrize(
    "latex",
    [
        r"6,5 \cdot 0,297 = 1,39",
        r"12 \cdot 1,5 = 180",
        r"7 - 12 = 5",
        r"(a - b)^2 = a^2 - 2ab - b^2",
        r"\frac{280\,000}{7} = 4\,000",
    ],
)
def test_every_repair_holds_when_judged_again(latex):
    (claim,) = claims(f"$${latex}$$", decimal="comma")
    assert claim.repairs
    for repair in claim.repairs:
        assert claims(f"$${repair.latex}$$", decimal="comma")[0].verdict in ("proved", "confirmed")


def test_fix_writes_only_certain_repairs_and_keeps_the_bytes(folder):
    content = "Größe\r\n\r\n$$6,5 \\cdot 0,297 = 1,39$$\r\nalso 1,93\r\n\r\n# Zwei\r\n\r\n$$20 + 30 = 60$$"
    for encoding in ("cp1252", "utf-16", "utf-8-sig"):
        path = folder.write("book.md", content.encode(encoding))
        path.chmod(0o640)
        assert "+$$6,5 \\cdot 0,297 = 1,93$$" in folder.run("fix", "book.md").stdout
        assert path.read_bytes() == content.encode(encoding)
        assert "repairs fit" in folder.run("fix", "book.md", "--write").stdout
        assert path.read_bytes() == content.replace("1,39", "1,93").encode(encoding)
        assert path.stat().st_mode & 0o777 == 0o640
    assert {each.name for each in folder.path.iterdir()} == {"book.md", "book.md.corrections.json"}


@pytest.mark.parametrize(("printed", "verdict"), [("1000", "confirmed"), ("1002", "imprecise")])
def test_a_misquoted_datum_shows_though_rounding_hides_it(folder, printed, verdict):
    folder.write("transcriptions/book.md", TRANSCRIPTION % rf"M = \frac{{{printed}}}{{14.1}}")
    folder.write(
        "checks/book.py",
        "from derive.mechanics import Derived\n" + CHECK % "Derived(1000 / sqrt(199)), p: 1000",
    )
    assert folder.verdicts() == [verdict]


def test_a_repair_does_not_rest_on_cutting_off_a_third():
    (claim,) = claims("$$12 : 8 = 4$$")
    assert claim.repairs[0].latex == "12 : 3 = 4"
    assert "12 : 8 = 1" not in [repair.latex for repair in claim.repairs]
