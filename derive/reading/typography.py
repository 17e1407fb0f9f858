"""TeX commands that set the look of a page or spell its words, and mean nothing in mathematics."""

from __future__ import annotations

import unicodedata

from derive.reading.tokens import SPACE, Token, TokenStream, spell


def _commands(names: str, arguments: str) -> dict[str, str]:
    return {f"\\{name}": arguments for name in names.split()}


SMALL_SPACES = frozenset([" ", "~", "\\ "]).union(
    _commands(", ; : > par space thinspace medspace thickspace nobreakspace enskip", "")
)
#: Commands that change only the look, with the arguments that go with them (see TokenStream.skip).
#: An argument that is printed is not listed, so it is read as if it stood alone.
LAYOUT = (
    # Sizes and typefaces.
    _commands(
        """displaystyle textstyle scriptstyle scriptscriptstyle tiny scriptsize footnotesize small
        normalsize large Large LARGE huge Huge rm it bf sf tt em sl sc mit upshape itshape slshape
        scshape bfseries mdseries rmfamily sffamily ttfamily normalfont selectfont boldmath
        unboldmath mathnormal mathit mathbf mathsf mathtt boldsymbol bm pmb
        oldstylenums mathsmaller mathlarger""",
        "",
    )
    | _commands("fontfamily fontseries fontshape fontencoding mathversion linespread", "m")
    | _commands("color textcolor pagecolor colorbox cellcolor rowcolor", "om")
    | {"\\fontsize": "mm", "\\usefont": "mmmm"}
    # Spacing and breaking.
    | _commands(
        """! / - @ negthinspace negmedspace negthickspace nonscript limits nolimits displaylimits
        strut mathstrut allowbreak nobreak break goodbreak smallbreak medbreak bigbreak filbreak
        newpage clearpage cleardoublepage samepage eject indent noindent centering raggedright
        raggedleft raggedbottom flushbottom ignorespaces ignorespacesafterend unskip unkern
        unpenalty medskip smallskip bigskip vfil vfill hss vss hfilneg hidewidth leavevmode xspace
        sloppy fussy frenchspacing nonfrenchspacing nointerlineskip offinterlineskip
        normalbaselines arraybackslash mathop mathbin mathrel mathord mathopen mathclose mathpunct
        mathinner""",
        "",
    )
    | _commands("phantom hphantom vphantom noalign vadjust addvspace mspace raisetag", "m")
    | _commands("hspace vspace enlargethispage needspace Needspace", "sm")
    | _commands(
        """displaybreak allowdisplaybreaks pagebreak nopagebreak linebreak nolinebreak smash
        addlinespace bigstrut smashoperator cramped""",
        "o",
    )
    | _commands(
        """kern mkern hskip mskip vskip hglue vglue raise lower moveleft moveright openup
        arraycolsep tabcolsep jot arrayrulewidth doublerulesep extrarowheight fboxsep fboxrule
        baselineskip lineskip lineskiplimit parskip parindent leftskip rightskip hangindent
        mathindent mathsurround abovedisplayskip belowdisplayskip abovedisplayshortskip
        belowdisplayshortskip thinmuskip medmuskip thickmuskip nulldelimiterspace scriptspace
        delimitershortfall multlinegap unitlength emergencystretch hfuzz vfuzz""",
        "d",
    )
    | _commands(
        "penalty binoppenalty relpenalty interdisplaylinepenalty delimiterfactor looseness", "n"
    )
    # Boxes and rules.
    | _commands(
        """boxed underline ensuremath mathclap mathrlap mathllap shoveleft shoveright lefteqn
        vcenter vbox vtop null vline hrulefill""",
        "",
    )
    | _commands("cline hhline multispan", "m")
    | _commands("multicolumn", "mm")
    | _commands("mathmakebox", "oo")
    | {"\\rule": "omm", "\\scalebox": "mo", "\\resizebox": "smm", "\\rotatebox": "om"}
    | {"\\includegraphics": "soom", "\\multirow": "omomo", "\\discretionary": "mm"}
    # Anchors, notes, indexes and running heads.
    | _commands("phantomsection nonumber notag qedhere footnotemark", "")
    | _commands(
        """label glossary nocite hypertarget hyperlink href hypersetup pagestyle thispagestyle
        pagenumbering markright stepcounter refstepcounter typeout message selectlanguage
        foreignlanguage shorthandoff shorthandon hyphenation""",
        "m",
    )
    | _commands("index footnote footnotetext marginpar usepackage documentclass bookmark", "om")
    | _commands("hyperref", "o")
    | _commands("addtocontents markboth currentpdfbookmark subpdfbookmark belowpdfbookmark", "mm")
    | {"\\addcontentsline": "mmm", "\\pdfbookmark": "omm", "\\nomenclature": "omm"}
    # Bookkeeping.
    | _commands("relax protect empty global begingroup endgroup makeatletter makeatother", "")
    | _commands("newlength newsavebox newboolean", "m")
    | _commands(
        "setlength addtolength settowidth settoheight settodepth setcounter addtocounter", "mm"
    )
)
#: Commands whose last argument is text, with the arguments before it.
TEXT = (
    _commands("text textrm textit textbf textsc textsf textsl textmd texttt textup textnormal", "")
    | _commands("emph mbox hbox rlap llap clap fbox centerline intertext shortintertext", "")
    | _commands("mathrm mathup operatorname operatornamewithlimits", "")
    | _commands("makebox framebox", "oo")
    | {"\\parbox": "ooom", "\\raisebox": "moo"}
)

_ACCENTS = {
    f"\\{command}": unicodedata.lookup(f"COMBINING {name}")
    for command, name in {
        "'": "ACUTE ACCENT", "`": "GRAVE ACCENT", '"': "DIAERESIS", "^": "CIRCUMFLEX ACCENT",
        "~": "TILDE", "=": "MACRON", ".": "DOT ABOVE", "c": "CEDILLA", "u": "BREVE", "v": "CARON",
        "H": "DOUBLE ACUTE ACCENT", "r": "RING ABOVE", "k": "OGONEK",
    }.items()
}  # fmt: skip
_LETTERS = {
    f"\\{command}": letter
    for command, letter in zip(
        "ss oe OE ae AE aa AA o O l L i j".split(), "ßœŒæÆåÅøØłŁij", strict=True
    )
}
SPELLINGS = frozenset(_ACCENTS) | frozenset(_LETTERS)


def spelled_letter(command: Token, stream: TokenStream) -> str:
    """The letter that one of `SPELLINGS` prints. An accent takes its letter from the stream."""
    if command.text in _LETTERS:
        stream.accept(SPACE)  # TeX drops the space that ends a command's name.
        return _LETTERS[command.text]
    argument = stream.argument() or []
    base = spell(argument).strip()
    if base in _LETTERS and stream.last_end == argument[-1].end:
        stream.accept(SPACE)
    base = _LETTERS.get(base, base)
    if not base.isalpha():
        return ""
    return unicodedata.normalize("NFC", base[0] + _ACCENTS[command.text] + base[1:])


def with_german_shorthands(tokens: list[Token]) -> list[Token]:
    """babel's "a for ä and "s for ß, as the commands that they stand for."""
    result: list[Token] = []
    stream = TokenStream(tokens)
    while (token := stream.take()) is not None:
        # After a digit the sign means seconds or inches.
        if token.text == '"' and not (result and result[-1].text.isdigit()):
            following = stream.take()
            stream.push([following] if following else [])
            letter = following.text[0] if following else " "
            if letter in "aouAOUei":
                token = token._replace(text='\\"', literal=False)
            elif letter in "sz-|":
                stream.argument()
                token = Token("ß" if letter in "sz" else "\\-", token.start, stream.last_end, False)
        result.append(token)
    return result
