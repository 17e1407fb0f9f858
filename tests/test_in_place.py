"""A check file works on a document of any format, where it lies."""

from pathlib import Path

import pytest

import derive
from derive.errors import DeriveError
from derive.running.scaffold import start_project

BODY = """<p><formula>F = b \\cdot h</formula> . . . (1)</p>
<p><formula>J = \\frac{b h^3}{21}</formula> . . . (2)</p>
<table><row><cell>2</cell><cell>4</cell></row><row><cell>3</cell><cell>9</cell></row></table>"""
ARTICLE = f"<TEI><text><body>{BODY}</body></text></TEI>"
CHECK = """from derive import Audit
audit = Audit("w")
b, h, F, J = audit.symbols("b h F J")
audit.follows("1", "2", given={F: b * h, J: b * h**3 / 12})
audit.table("table-1", [[2**2], [3**2]], at=(1, 2))
"""
EXPECTED = ["proved", "erratum", "proved", "proved"]


@pytest.fixture
def project(folder, monkeypatch):
    monkeypatch.chdir(folder.path)

    def start(name="w.xml", content=ARTICLE, **overrides):
        folder.write(name, content)
        return start_project(Path(name), Path(), {}, overrides)[0]

    return start


@pytest.mark.parametrize("name", ["w.xml", "my texts/w.xml", "transcriptions/w.xml"])
def test_numbers_and_tables_are_those_of_the_document(folder, project, name):
    project(name)
    folder.write("checks/w.py", CHECK)
    claims = derive.check()
    assert [claim.verdict for claim in claims] == EXPECTED
    assert (claims[1].id, Path(claims[1].file), claims[1].line) == ("w/2", Path(name), 2)


def test_fix_edits_the_document_and_the_cache_follows(folder, project):
    project()
    folder.write("checks/w.py", CHECK)
    folder.run("fix", "--write", "--jobs", 1)
    assert Path("w.xml").read_text() == ARTICLE.replace("21", "12")
    assert folder.verdicts() == ["proved"] * 4


def test_a_transcription_of_any_format_is_found_by_its_name(folder, monkeypatch):
    monkeypatch.chdir(folder.path)
    folder.write("transcriptions/w.xml", ARTICLE)
    folder.write("transcriptions/w.yaml", "mine: 1")
    folder.write("checks/w.py", CHECK)
    assert [claim.verdict for claim in derive.check()] == EXPECTED


def test_the_front_matter_holds_without_a_check_file(project):
    front = project("w.txt", "So 2 × 3 = 6 in all.".encode("cp775"), encoding="cp775")
    Path("checks/w.py").unlink()
    assert [claim.verdict for claim in derive.check()] == ["proved"]
    front.write_text(front.read_text().replace("cp775", "cp1251"))
    assert "proved" not in [claim.verdict for claim in derive.check()]


def test_one_article_of_a_volume(folder, project):
    texts = "".join(f'<text xml:id="{name}"><body>{BODY}</body></text>' for name in "ab")
    front = project(content=f"<TEI><text><group>{texts}</group></text></TEI>")
    folder.write("checks/w.py", CHECK)
    front.write_text(front.read_text().replace("# article: a", "article: b"))
    assert [(c.verdict, c.line) for c in derive.check()][:2] == [("proved", 3), ("erratum", 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("document: ../gone.xml", "w.yaml:1: its document gone.xml is not there"),
        ("document: [a]", "w.yaml:1: `document` must be a path"),
        ("document: ../w.xml\ndecimal: dash", "w.yaml:2: bad front matter"),
        ("document: ../w.xml\narticle: z", "has no article 'z'"),
    ],
)
def test_bad_front_matter(project, text, message):
    project().write_text(text)
    with pytest.raises(DeriveError, match=message):
        derive.check()
