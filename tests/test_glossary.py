"""What the glossary reads from invented sentences, and where that is shown."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from derive.context.glossary.glossary import Glossary
from derive.context.glossary.traits import Trait
from derive.languages import LANGUAGES, data_of
from derive.languages.quantities import names_of, units_of_kinds
from derive.pipeline import audit_text
from derive.reports.explain import explanation
from derive.reports.html import page
from derive.running.scaffold import start_project
from tests.helpers import claims, is_raised, outcomes, read


def entry(content, letter, **settings):
    """What holds for it in a formula at the end."""
    text = read(f"{content}\n\n$$u = 2 w$$\n", **settings)
    return Glossary(text).at(letter, text.statements[-1].start)


def kinds(content, letter, **settings):
    found = entry(content, letter, **settings)
    return set(found.kinds) - {"point"} if found else set()


@pytest.mark.parametrize(
    "content, wanted",
    [
        ("Es sei $l$ die Länge und $d$ der Durchmesser.", "l length d diameter"),
        ("Es seien $l$ und $d$ Länge und Durchmesser des Bolzens.", "l length d diameter"),
        ("Es ist $R = P + Q$, wo $P, Q$ die Kräfte sind.", "P force Q force"),
        ("Bezeichnet man die Dauer mit $t$ und den Hub mit $h$, so", "t time h travel"),
        ("wenn für den Querschnitt mit $J$ das Trägheitsmoment bezeichnet wird", "J inertia"),
        ("Ist $F$ der vom Wasser benetzte Querschnitt, so", "F area"),
        ("Bei der Temperatur $t$, $v$ die Geschwindigkeit ist", "t temperature v velocity"),
        ("Die Geschwindigkeit der Last ist $v = 2 a$.", "v velocity"),
        ("Der Hebelarm der Kraft $P$ wächst.", "P force"),
        ("Es bedeute $f$ die Größe der Durchbiegung.", "f deflection"),
        ("Das Rad hat $z$ Zähne und macht $n$ Umdrehungen in der Minute.", "z teeth n revolutions"),
        ("Man findet es, wenn $G$ das Gewicht, $v$ die Geschwindigkeit.", "G force v velocity"),
        ("Der vom Nocken zu erzeugende Hub sei $h = 3 a$.", "h travel"),
        ("Es gilt mit $J$ als dem Trägheitsmoment.", "J inertia"),
        ("Sei $b$ diese gleichförmige Beschleunigung.", "b acceleration"),
        (
            "Dabei sind $k'$ und $k''$ Factoren, deren Grösse und Ausdehnung schwankt.",
            "k'' coefficient",
        ),
        ("Man findet für die Durchbiegung des Endes:\n\n$$f = 2 a$$", "f deflection"),
        ("Die Leiste ist $b = 4$ cm breit.", "b width"),
        ("Let $w$ be the load per foot, and $l$ the span.", "w intensity l length"),
        ("The diameter of the piston is $D = 18$ in.", "D diameter"),
        ("The diameter, $d$, of the pin is small.", "d diameter"),
        ("in which\n\n$A =$\n\narea to be drained;\n\n$t =$ time.", "A area t time"),
        ("Let $y_1$, $y_2$, ... be the ordinates.", "y_1 distance y_2 distance"),
        ("Let $y_1$, ... $y_n$ be the ordinates.", "y_1 distance y_n distance"),
        ("Take the radii $r$ and $R$.", "r radius R radius"),
        ("Here $b$ and $h$ are the breadth and depth.", "b width h depth"),
        ("Denote the moment of inertia by $J$.", "J inertia"),
        ("Soit $l$ la portée, $J$ le moment d'inertie de la section.", "l length J inertia"),
        ("La barre tourne avec la vitesse angulaire $\\omega$.", "omega angular_velocity"),
        ("Désignons par $e$ l'épaisseur de la tôle.", "e thickness"),
        ("Notation:\n\n- $E$ modulus of elasticity\n- $t$: thickness\n", "E modulus t thickness"),
        ("Es bedeutet\n\n$m$ = Masse,\n$t$ = Zeit.", "m mass t time"),
        (
            "| Sign | Meaning |\n|---|---|\n| $a$ | radius |\n| $v$ | speed |\n",
            "a radius v velocity",
        ),
        ("| Größe | Zeichen |\n|---|---|\n| Masse | $m$ |\n| Zeit | $t$ |\n", "m mass t time"),
        ("| Länge $l$ | Zeit $t$ |\n|---|---|\n| 1 | 2 |\n", "l length t time"),
        ("| Länge | Zeit |\n|---|---|\n| $l$ | $t$ |\n| 1 | 2 |\n", "l length t time"),
    ],
)
def test_a_name_is_read(content, wanted):
    words = wanted.split()
    for letter, kind in zip(words[::2], words[1::2], strict=True):
        assert kind in kinds(content, letter), letter


@pytest.mark.parametrize(
    "content, letter",
    [
        ("Die Fortsetzung $S$ folgt.", "S"),
        ("In den Ausdrücken $A$ und $B$ fehlt es.", "A"),
        ("Die Flüssigkeit $F$ steigt.", "F"),
        ("Es sind die Volumen der Systeme $I$ gleich.", "I"),
        ("Es ist auf $B$ eine Kraft ausgeübt.", "B"),
        ("Die Fläche $a$ · $b$ wächst.", "a"),
        ("Es ist klar, wenn $x$ die Länge $l$ übersteigt.", "x"),
        ("Bei der Last $P$, $l = 3$, bricht er.", "l"),
        ("Für den runden Querschnitt ist $W = 2 a$.", "W"),
        ("Es folgt.\n\n$m$ Lasten rufen es hervor.", "m"),
        ("Es sind die Punkte $v_1$ und $v_2$ der Strecke.", "v_2"),
        ("Here $x$ and $y$ are constant.", "y"),
        ("The centre of gravity $G$ is fixed.", "G"),
        ("The velocity of $P$ is the greatest.", "P"),
        ("The load is $n$ times as great.", "n"),
    ],
)
def test_what_only_stands_near_a_name_is_not_named(content, letter):
    assert kinds(f"{content} Die Zeit $t$ vergeht.", "t") == {"time"}
    assert not kinds(content, letter)


@pytest.mark.parametrize(
    "content, letter, size",
    [
        ("Es sei $l$ die Länge in cm.", "l", "1/100"),
        ("Es sei $l$ die Länge in m, $b$ die Breite.", "l", "1"),
        ("Es sei $d$ der Durchmesser in Millimetern.", "d", "1/1000"),
        ("Die Menge $K$ kg/st geht verloren.", "K", "1/3600"),
        ("Die Leistung $N$ PS wird übertragen.", "N", "75"),
        ("Die Leistung $N$ in kW ist bekannt.", "N", "20000000/196133"),
        ("Let $t$ be the number of hours.", "t", "3600"),
        ("Es sei $x$ die Anzahl Gramm Jod.", "x", "1/1000"),
        ("Der Druck $p$ at herrscht.", "p", "10000"),
        ("Die Arbeit $A$ in mkg ist bekannt.", "A", "1"),
        ("Die Drehzahl $n$ in Umdr./min ist bekannt.", "n", "1/60"),
        ("Es ist $v = 3$ m/Sek.", "v", "1"),
        ("Es ist $v = 3$ m in der Minute.", "v", "1/60"),
        ("Let $v$ be the velocity in feet per second.", "v", "0.3048"),
        ("Soit $l$ la longueur en centimètres.", "l", "1/100"),
        ("| Länge $l$ (mm) | Zeit $t$ in s |\n|---|---|\n| 1 | 2 |\n", "l", "1/1000"),
        ("| $l$ | $t$ |\n|---|---|\n| mm | min |\n| 1 | 2 |\n", "t", "60"),
        ("| $l$ | Länge | mm |\n|---|---|---|\n| $t$ | Zeit | min |\n", "t", "60"),
    ],
)
def test_a_unit_is_read(content, letter, size):
    assert str(entry(content, letter).unit.scale) == str(Fraction(size))


@pytest.mark.parametrize(
    "content",
    [
        "Die Last $x$ in kg pro Kopf.",
        "Die Geschwindigkeit $x = 3$ m.",
        "The load $x$ in tons per man.",
    ],
)
def test_half_a_unit_is_none(content):
    found = entry(content, "x")
    assert found.kinds and not found.unit


@pytest.mark.parametrize(
    "content, letter, wanted",
    [
        ("Die Spannung $s = 9$ kg/qcm.", "s", {"pressure", "strength"}),
        ("Die Spannung $\\sigma$ wächst.", "sigma", {"strength"}),
        ("Die Spannung $S$ des Seiles wächst.", "S", {"force", "pressure", "strength"}),
        ("Die Spannung $U = 110$ Volt.", "U", {"electrical"}),
        ("Es sei $q$ der Druck auf die Flächeneinheit.", "q", {"pressure"}),
        ("Die Massen $M$ und $m$ ruhen.", "m", {"mass"}),
        ("Soit $n$ le nombre des boulons.", "n", {"number"}),
        ("Die Zahlen $v$ sind zu groß.", "v", {"number", "coefficient"}),
        ("Let $n$ be the number of bolts.", "n", {"number"}),
        ("Es sei $T$ die Arbeit in der Sekunde.", "T", {"power"}),
        ("Es sei $v$ das specifische Volumen.", "v", {"amount"}),
    ],
)
def test_a_name_of_several_meanings_is_narrowed(content, letter, wanted):
    assert kinds(content, letter) == wanted


def test_a_letter_changes_its_meaning_and_loses_its_unit():
    first = "Let $t$ be the thickness in mm. Then $$a = 2 t.$$ "
    assert entry(first + "The thickness $t$ is small.", "t").unit_words == "mm"
    for later in ("Now let $t$ be the time.", "Now let $t$ be the dryness."):
        text = read(first + later + " $$b = 3 t$$")
        before, after = (
            Glossary(text).at("t", each.start) for each in text.statements if each.relations
        )
        assert "thickness" in before.kinds and "thickness" not in after.kinds and not after.unit


def test_a_point_of_a_figure_leaves_the_quantity():
    assert "force" in kinds("Take the force $P$. It acts at the point $P$.", "P")


def test_a_where_clause_reaches_back_to_its_formula_only():
    text = read(
        "Take the time $t$. So $$a = 2 t.$$ Next we have $$b = 3 t,$$ where $t$ is the area."
    )
    found = [Glossary(text).kinds_at("t", each.start) for each in text.statements if each.relations]
    assert found == [{"time"}, {"area"}]


def test_an_example_keeps_its_meanings_and_values_to_itself():
    content = "Let $a$ be the area.\n\nExample 1. Take the radius $a = 3$ cm.\n\n"
    assert entry(content, "a").value and kinds(content, "a") == {"radius"}
    later = entry(content + "Example 2. Do it again.", "a")
    assert later.kinds == {"area"} and not later.value and not later.unit


def test_a_chapter_ends_a_meaning_but_not_the_list_of_notation():
    notation = "".join(f"${letter}$ the length\n\n" for letter in "abcde")
    filling = "It is so. " * 6500
    content = f"# One\n\n{notation}{filling}\n\nTake the time $t$ and the mass $a$.\n\n"
    assert kinds(content, "t") == {"time"} and kinds(content, "a") == {"mass"}
    content += "# Two\n\nAnd so on."
    assert not kinds(content, "t") and kinds(content, "a") == {"length"}


def test_the_user_outranks_the_text():
    front = "---\nsymbols:\n  t: {meaning: thickness of the plate}\n  l: {unit: m}\n---\n"
    content = front + "Take the time $t$ and the span $l$ in cm."
    assert "thickness" in kinds(content, "t") and entry(content, "t").is_stated
    assert (entry(content, "l").words, entry(content, "l").unit.scale) == ("span", 1)


def test_what_is_positive():
    content = (
        "Take the radius $r$, the force $P$, and a positive constant $c$. $k$ is a positive factor."
    )
    assert [entry(content, letter).is_positive for letter in "rPck"] == [True, False, True, True]


@pytest.mark.parametrize(
    "content, trait, letters",
    [
        ("Let $u$ and $v$ be positive integers, and $w$ is not an integer.", Trait.WHOLE, "uv"),
        ("Soit $u$ un entier, $M$ étant un polynôme entier.", Trait.WHOLE, "u"),
        ("Es sei $u$ eine ganze Zahl.", Trait.WHOLE, "u"),
        ("Here $e$ and $h$ are functions of $T$.", Trait.VARYING, "eh"),
        ("Here $e$ is a function of $T$, and the function $c$ is odd.", Trait.FUNCTION, "c"),
        ("Write $gx$ for $g(x)$.", Trait.UNBRACKETED, "g"),
    ],
)
def test_traits(content, trait, letters):
    text = read(content + " $$a = b$$")
    assert Glossary(text).having(trait, text.statements[-1].start) == set(letters)


def test_a_letter_that_is_called_whole_is_so_in_the_next_sentences():
    content = f"Let $u$ be {{}}. {'This is so. ' * 20} $$\\sin(x + 2u\\pi) = \\sin x$$"
    assert outcomes(content.format("an integer")) == ["proved"]
    assert outcomes(content.format("anything")) != ["proved"]


def test_a_function_without_brackets_is_read_as_one():
    formula = r"$$(1 + gx)(1 - gx) \cdot g^2x = g^2x - g^4x$$"
    (claim,) = claims(f"Write $gx$ for $g(x)$. {formula}")
    assert claim.verdict == "proved" and "g is a function" in claim.reason
    assert claims(formula)[0].verdict != "proved"


def test_only_a_d_that_is_named_is_no_differential():
    formula = r"$$s^2 = E\,du^2 + 2F\,du\,dv + G\,dv$$"
    assert any(map(is_raised, claims(formula)))
    assert not any(map(is_raised, claims(f"Let $d$ be the diameter. {formula}")))


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_language_has_the_same_entries(language):
    table = data_of(f"quantities/{language}")
    assert table["grammar"].keys() == data_of("quantities/english")["grammar"].keys()
    assert table["names"].keys() <= units_of_kinds().keys() and names_of(language).units


BEAM = "A note.\n\nLet $b$ be the width in cm,\nand $h = 20$ cm the depth.\n\n$$F = b h$$\n"


def test_the_glossary_is_listed_and_cited():
    work = audit_text(read(BEAM), details=True)
    rows = [
        (each.letter, each.meaning, each.unit, each.values, each.line) for each in work.glossary
    ]
    assert rows == [("b", "width", "cm", [], 3), ("h", "depth", "cm", ["20"], 4)]
    assert type(work).from_json(json.loads(json.dumps(work.to_json()))).glossary == work.glossary
    assert "b: width, in cm   (line 3)" in explanation(work.claims[-1], work)
    assert "Glossary of 2 letters" in page([work])


def test_init_writes_guesses_that_count_only_once_vouched_for(tmp_path):
    source = tmp_path / "beam.md"
    source.write_text(BEAM)
    copy = Path(start_project(source, tmp_path, {}, {})[0])
    lines = copy.read_text().splitlines()
    guess = next(line for line in lines if '"b"' in line)
    assert '{meaning: "width", unit: "cm", positive: true}' in guess
    assert "width" in lines[int(guess.rpartition(" ")[2]) - 1]
    assert not Glossary(read(copy.read_text())).stated
    assert set(Glossary(read(copy.read_text().replace('# "b"', '"b"'))).stated) == {"b"}


PIECES = """$l$ $P,Q$ $x=3$ $y=$ $$a=b$$ m l , . ; : ( ) | = ... in cm der die Länge und mit Zahl
sei the of load per foot is l'aire de soit ^{k} Fig. Example""".split()


@given(st.lists(st.sampled_from([*PIECES, "\n", "\n\n", "\t"]), max_size=25))
def test_any_words_leave_a_later_declaration_readable(pieces):
    assert "time" in kinds(" ".join(pieces) + "\n\nSo it is. Let $t$ be the time.", "t")


def test_a_function_is_known_by_its_habit_of_taking_no_brackets():
    habit = "".join(
        rf"Put $$y_{n} = \sigma u + \sigma(u + {n} a)$$ and go on." + "\n\n" for n in range(1, 5)
    )
    habit += r"Also $\sigma(-u) = w$."
    line = r"$$\frac{\sigma(u + a)}{\sigma u} = 1 + \frac{a}{u}$$"
    assert claims(habit + line)[-1].verdict not in ("proved", "confirmed")
    as_number = r"Let $\sigma$, $2\sigma$ and $3\sigma$ be given. " * 3
    assert claims(as_number + habit + line)[-1].verdict == "proved"


def test_a_raised_circle_is_not_lost_from_a_letter():
    assert claims("At rest $$S = S^\\circ$$")[0].verdict == "unchecked"
