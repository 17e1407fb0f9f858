"""Fuzz the readers with atheris, for a bounded time: python -m benchmarks.fuzz -max_total_time=120"""

import sys
from contextlib import suppress
from importlib import import_module

import atheris

with atheris.instrument_imports(include=["derive.reading"]):
    # These are otherwise imported on first use, too late to guide the fuzzer.
    for reader in "layout wikitext plain_text marked_up.tei marked_up.jats marked_up.cnxml".split():
        import_module(f"derive.reading.formats.{reader}")
    from benchmarks import markup_samples
    from derive.reading.formats import read_document
    from derive.reading.places.encodings import decode
    from derive.reading.text import interpret, read_cell

from derive.errors import DeriveError

#: Bytes from 128 up stand for these, so that the fuzzer soon builds real markup.
WORDS = r"""$$ \[ \] \( \) \frac \sqrt \left \right \text{ \mathrm{ \begin{cases} \end{cases} \begin{aligned}
\end{aligned} \begin{array}{c} \end{array} \begin{tabular}{c} \end{tabular} \begin{align} \end{align}
\begin{vmatrix} \end{vmatrix} \\ \quad \dots \int \sum \lim \sin \log \cdot \pm \approx \over \overline
\dot \def\a \a \newcommand{\b}[1] \b #1 \let \input \ifthenelse \iffalse \fi \tag \circ \, \Delta kg cm
bzw. „ ² ½ √ <sup> </sup> <table> <tr> <td> </table> <!--~label:~a~--> --- ``` symbols: Wert~II \not
\multicolumn \eqno \kern \binom \underbrace \stackrel \pmod \intertext{ \frac{d}{dx} dx \{ \} \mathcal
""".split()


def read_tex(data: bytes) -> None:
    text = "".join(
        chr(b) if b < 128 else WORDS[b % len(WORDS)].replace("~", " ") + " " * (b % 2) for b in data
    )
    with suppress(DeriveError):
        decode(data, "fuzz")
    for name in ("fuzz.md", "fuzz.tex"):
        for content in (text, f"$${text}$$"):
            found = interpret(read_document(content, name), "fuzz", {}, everything=True)
            for cell in (cell for table in found.tables for row in table.rows for cell in row):
                read_cell(cell, found.style)


def read(data: bytes) -> None:
    """The first byte picks the reader."""
    kinds = markup_samples.KINDS
    choice = data[0] % (len(kinds) + 2) if data else 0
    if choice < len(kinds):
        markup_samples.exercise(kinds[choice], data[1:])
    else:
        read_tex(data[1:])


if __name__ == "__main__":
    atheris.Setup([*sys.argv, "-max_len=120", "-timeout=10"], read)
    atheris.Fuzz()
