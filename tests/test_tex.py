"""What TeX prints. Each example's expected digits are confirmed by pdflatex where it is installed."""

import re
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derive.reading.formats import open_document, read_document
from derive.reading.formats.latex.scanner import included_files
from derive.reading.tokens import FAULT, spell
from tests.helpers import claims

#: Each is a text, and the digits of the formulas that it prints.
PRINTS = [
    (r"\def\n{1}{\def\n{2}$\n$}$\n$", "2 1"),
    (r"\def\n{1}\begingroup\def\n{2}$\n$\endgroup$\n$ \bgroup\def\n{3}\egroup$\n$", "2 1 1"),
    (r"\def\n{1}\begin{center}\renewcommand\n{2}$\n$\end{center}$\n$", "2 1"),
    (r"\def\n{1}$\def\n{2}\n$ \(\def\n{3}\n\) $\n$", "2 3 1"),
    (r"\def\n{1}\begin{tabular}{ll}\def\n{2}$\n$&$\n$\end{tabular}", "2 1"),
    (r"\def\n{1}{\def\n{2}{\global\long\def\n{3}}$\n$}$\n$", "3 3"),
    (r"\def\n{1}{\gdef\n{2}\def\n{3}}$\n$ {\def\m{4}\global\let\n\m}$\n$", "2 4"),
    (r"\def\x{1}\edef\y{\x\noexpand\x}{\xdef\z{\x}}\def\x{2}$\y$ $\z$", "12 1"),
    (r"\IfFileExists{array.sty}{\def\n##1{##12}}{\def\n##1{3}}$\n1$", "12"),
    (r"\def\x{1}\edef\x{\x2}\let\y=\x\def\x{3}$\y$", "12"),
    (r"\expandafter\def\csname a b\endcsname{7}\def\k{b}$\csname a \k\endcsname$", "7"),
    (r"\def\x{1}\expandafter\def\expandafter\x\expandafter{\x2}$\x$", "12"),
    (r"\def\p(#1,#2)#3 {$#2#1#3$}\p(1,2)3 x", "213"),
    (r"\newenvironment{e}[1]{\def\n{#1}}{}\def\n{1}\begin{e}{2}$\n$\end{e}$\n$", "2 1"),
    (r"\newif\ifa\ifa$1$\else$2$\fi{\atrue}\ifa$3$\fi{\global\atrue}\ifa$4$\fi", "2 4"),
    (r"\iffalse\ifx\a\b$1$\else$2$\fi$3$\else\iftrue$4$\else$5$\fi\fi", "4"),
    (r"\iffalse$1\iff1$\newif\ifnew\fi$2$ \unless\iftrue$3$\else$4$\fi", "2 4"),
    (r"\def\x{a}\def\y{a}\ifx\x\y$1$\fi\ifx\x\empty$2$\fi\ifx\nowhere\undefined$3$\fi", "1 3"),
    (r"\ifdefined\nowhere$1$\else$2$\fi\ifdefined\section$3$\fi\ifcsname q\endcsname$4$\fi", "2 3"),
    (r"\expandafter\ifx\csname nowhere\endcsname\relax$1$\else$2$\fi", "1"),
    (r"\def\n{12}\ifnum\n>9 $1$\fi\ifnum\numexpr(\n+2)/4\relax=4 $2$\fi\ifodd\n$3$\fi", "1 2"),
    (r"\ifnum0\iftrue1\fi\iffalse1\fi=1 $1$\else$2$\fi\ifnum1=2\else$3$\fi", "1 3"),
    (r"\ifcase2 $0$\or$1$\or$2$\or$3$\else$4$\fi\ifcase7 $0$\or$1$\else$5$\fi", "2 5"),
    (r"\newcount\k\k=3 {\advance\k by 2 }\multiply\k2 \ifnum\k=6 $1$\else$2$\fi", "1"),
    (r"\newcounter{k}{\stepcounter{k}}\edef\x{\thek}\addtocounter{k}{2}$\x\ifnum\value{k}=3 4\fi$", "14"),
    (r"\ifdim1in>2cm $1$\else$2$\fi\if ab$3$\fi\def\x{a}\if a\x$4$\fi", "1 4"),
    (r"\def\e#1{\if\relax\detokenize{#1}\relax$1$\else$2$\fi}\e{}\e{a}", "1 2"),
    (r"\def\m{\ifmmode1\else$2$\fi}$\m$ \m", "1 2"),
    (r"\newboolean{b}\setboolean{b}{true}\ifthenelse{\boolean{b}\and\not\(1>2\)}{$1$}{$2$}", "1"),
    (r"\def\x{a}\ifthenelse{\equal{\x}{b}\or\isodd{3}}{$1$}{$2$}\ifthenelse{3<2}{$3$}{}", "1"),
    (r"\newtoggle{t}{\toggletrue{t}}\iftoggle{t}{$1$}{$2$}\newbool{c}\booltrue{c}\ifc$3$\fi", "2 3"),
    (r"\newtoggle{t}\ifboolexpr{not togl{t} and test{\ifnumless{1}{2}}}{$1$}{$2$}", "1"),
    (r"\makeatletter\def\s{\@ifstar\s@a\s@b}\def\s@a#1{$1#1$}\def\s@b#1{$2#1$}\s*3\s4", "13 24"),
    (r"\makeatletter\iftrue\expandafter\@firstoftwo\else\expandafter\@secondoftwo\fi{$1$}{$2$}", "1"),
    (r"\NewDocumentCommand\x{s o m}{$\IfBooleanT{#1}{1}\IfValueTF{#2}{#2}{0}#3$}\x*[2]3\x4", "123 04"),
    (r"\newenvironment{h}{\setbox0\vbox\bgroup}{\egroup}\begin{h}$1$\end{h}$2$", "2"),
    (r"\let\hide\iffalse\let\show\fi\hide$1$\show$2$", "2"),
]  # fmt: skip


def book(body, preamble=""):
    return f"\\documentclass{{article}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


def digits(document):
    """A formula that is in doubt shows as a question mark."""
    texts = [spell(formula.tokens) for formula in document.formulas]
    return " ".join("?" if FAULT in text else re.sub(r"\D", "", text) for text in texts)


@pytest.fixture
def read(tmp_path):
    def read(main, **files):
        for name, text in {"main.tex": main, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return open_document(tmp_path / "main.tex", "main.tex")

    return read


@pytest.mark.parametrize(("body", "expected"), PRINTS)
def test_what_is_printed(body, expected):
    assert digits(read_document(book(body), "main.tex")) == expected


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no TeX")
def test_pdflatex_prints_the_same(tmp_path):
    body = "\n\n".join(f"Case{{{text}}}" for text, _ in PRINTS)
    preamble = r"\usepackage{ifthen,etoolbox}\pagestyle{empty}"
    (tmp_path / "a.tex").write_text(book(body, preamble))
    for command in ("pdflatex -interaction=batchmode a", "pdftotext -raw a.pdf"):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    cases = (tmp_path / "a.txt").read_text().split("Case")[1:]
    assert [re.sub(r"\D", "", case) for case in cases] == [e.replace(" ", "") for _, e in PRINTS]


@pytest.mark.parametrize(
    "body",
    [
        r"\ifodd\value{page} $2+2=5$ \else $2+2=6$ \fi",
        r"\ifsomepackage $2+2=5$ \fi",
        r"\ifthenelse{\equal{\pageref{a}}{3}}{$2+2=5$}{}",
        r"\iflanguage{german}{$2+2=5$}{}",
        r"$2+2=\ifvmode 4\else 5\fi$",
        r"\ifvmode\def\n{4}\else\def\n{5}\fi $2+2=\n$",
        r"\newif\ifa\ifvmode\atrue\fi\ifa\else $2+2=5$\fi",
        r"\usepackage{unheard}\ifdefined\feature\else $2+2=5$\fi",
        r"\makeatletter\newif\ifa\def\set{\@unknown\atrue}\set\ifa\else $2+2=5$\fi",
    ],
)
def test_an_undecided_conditional_neither_accuses_nor_hides(body):
    *unsure, after = claims(book(body + "\n\nThen $3+3=7$."), "main.tex")
    assert unsure and all(c.verdict == "unread" and "cannot be decided" in c.reason for c in unsure)
    assert after.verdict == "erratum"


def test_an_undecided_conditional_that_only_spaces_costs_nothing():
    body = r"$2+2\ifvmode\,\else\hspace{1pt}\fi=5$"
    assert [claim.verdict for claim in claims(book(body), "main.tex")] == ["erratum"]


def test_a_conditional_without_its_end_hides_nothing():
    document = read_document(book(r"\iffalse $1=1$"), "main.tex")
    assert digits(document) == "?" and "main.tex:3: \\iffalse has no \\fi" in document.notes[0]


def test_the_ways_to_take_in_a_file(read, tmp_path):
    files = {
        "a.tex": "$1$\\endinput $2$\n$9$",
        "p/b.tex": r"$3$\input{a}\subimport{q/}{c}",
        "p/a.tex": "$4$",
        "p/q/c.tex": "$5$",
        "s/d.tex": book(r"\def\n{6}$\n$ \input{e}", r"\def\m{9}") + "$9$",
        "s/e.tex": "$7$",
        "f.tex": book("$8$"),
    }
    body = "\\input a\n\n\\import{p/}{b}\\def\\n{0}\\subfile{s/d}$\\n$\\includestandalone[a]{f}"
    body += r"\def\take#1{\InputIfFileExists{#1}{}{$0$}}\take{s/e}\take{none}\inputfrom{p/q}{c}"
    document = read(book(body), **files)
    assert digits(document) == "1 2 3 4 5 6 7 0 8 7 0 5" and not document.problems
    assert included_files(tmp_path / "main.tex") == {(tmp_path / name).resolve() for name in files}


def test_includeonly_says_what_it_leaves_out(read, tmp_path):
    main = book(r"\include{a}\include{b}", r"\includeonly{b}")
    document = read(main, **{"a.tex": "$1$", "b.tex": "$2$"})
    assert digits(document) == "2" and "\\include{a} was not read" in document.notes[0]
    assert len(included_files(tmp_path / "main.tex")) == 2


def test_a_subfile_alone_has_the_preamble_of_its_book(read, tmp_path):
    main = r"\documentclass[book]{subfiles}\begin{document}$\n$\end{document}"
    assert digits(read(main, **{"book.tex": book("$9$", r"\def\n{1}")})) == "1"
    assert included_files(tmp_path / "main.tex") == set()


def test_a_books_own_class_and_packages(read):
    files = {
        "own.cls": r"\DeclareOption*{\PassOptionsToClass{\CurrentOption}{base}}\ProcessOptions"
        r"\LoadClass{base}\RequirePackage{amsmath,first,second}\def\label{\@own}",
        "base.cls": r"\newif\if@key\DeclareOption{key}{\@keytrue}\DeclareOption{no}{\@keyfalse}"
        r"\ProcessOptions\relax\newcommand\key[1]{\if@key#1\fi}",
        "first.sty": "\\def\\n{1}\\RequirePackage{second}\\AtBeginDocument{\\def\\m{3}}"
        "\\endinput\n\\def\\n{9}",
        "second.sty": r"\edef\n{\n2}\RequirePackage{first}",
    }
    main = r"\documentclass[key]{own}\begin{document}$\n$ \key{$\m\label{a}$}\end{document}"
    document = read(main, **files)
    assert digits(document) == "12 3" and not document.problems + document.notes


def test_only_a_missing_chapter_is_a_problem(read):
    body = r"\input{a.pdf_tex}\begin{figure}\input{b}\end{figure}\input{c}\import{d/}{e}"
    document = read(book(body, r"\input{glyphtounicode}"))
    assert [re.search("{(.*)}", each)[1] for each in document.problems] == ["c", "d/e"]
    assert len(document.notes) == 3


@pytest.mark.parametrize(
    "command",
    [r"\input{link}", r"\import{../}{out}", r"\subfile{../out}", r"\usepackage{link}",
     r"\InputIfFileExists{../out}{}{}", r"\def\input@path{{../}}\input{out}"],
)  # fmt: skip
def test_nothing_outside_the_folder_is_read(tmp_path, command):
    (tmp_path / "out.tex").write_text("$1$")
    (tmp_path / "in").mkdir()
    for name in ("link.tex", "link.sty"):
        (tmp_path / "in" / name).symlink_to(tmp_path / "out.tex")
    (main := tmp_path / "in" / "main.tex").write_text(book(command))
    document = open_document(main, "main.tex")
    assert len(document.sources.files) == 1 and not included_files(main)
    assert "outside the document's folder" in (document.problems + document.notes)[0]


def test_a_chapter_has_the_encoding_of_its_book(read):
    main = book(r"\input{a}", r"\usepackage[cp1251]{inputenc}")
    assert read(main, **{"a.tex": "я".encode("cp1251")}).sources.files[1].text == "я"


@pytest.mark.parametrize(
    ("mark", "page"),
    [
        ("%% -----File: 030.png---Folio 19-------", "19"),
        ("%% -----File: 003.png---Folio xx-------", None),
        ("% -----File: 030.png", None),
        (r"\PageSep{xiv}", "xiv"),
        (r"\PageSep{029}{13}", "13"),
        (r"\PageSep{029}", None),
    ],
)
def test_the_printed_page(mark, page):
    assert [c.page for c in claims(book(f"$1+1=2$\n\n{mark}\n$2+2=4$"), "a.tex")] == [None, page]


WORDS = r"""\def \edef \let \global \csname \endcsname \expandafter \ifx \ifnum \ifcase \iffalse \if
\ifvmode \ifother \else \or \fi \newif \a \b { } { } $ # 1 = [ ] \begin{e} \end{e} \newenvironment{e}
\ifthenelse \numexpr \the \endinput \input \begin{document} \end{document} \usepackage \loop \repeat
\newcount \advance \NewEnviron{e} \BODY \AtBeginDocument \unless \ifdim \documentclass \@ifstar &"""


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split()), max_size=25))
def test_any_commands_leave_what_came_before(words):
    document = read_document("\\begin{document}$7$\n" + " ".join(words), "main.tex")
    assert digits(document).startswith("7")


def test_a_dollar_in_alltt_is_money():
    text = (
        r"\newenvironment{note}{\begin{alltt}}{\end{alltt}}\begin{note}$1 to $5 \(2\)\end{note}$3$"
    )
    formulas = read_document(text, "test.tex").formulas
    assert [spell(formula.tokens) for formula in formulas] == ["2", "3"]
