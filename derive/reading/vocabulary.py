"""What TeX commands, Unicode signs and common words mean in a formula."""

import unicodedata

from derive.basics.regexes import regex
from derive.languages import words_of


def _each(names: str, meaning: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), meaning)


_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho
    sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
    """.split()
#: Spelling to the symbol's name.
GREEK = {f"\\{name}": name for name in [*_GREEK_NAMES, "varphi", "vartheta", "varrho", "varpi"]}
GREEK |= {"\\varepsilon": "epsilon", "\\varkappa": "kappa", "\\ell": "l", "\\partial": "partial"}
GREEK |= {
    unicodedata.lookup(
        f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name.replace('mbd', 'md')}"
    ): name
    for name in _GREEK_NAMES
}
GREEK |= {"ϵ": "epsilon", "ϕ": "phi", "ϑ": "vartheta", "ϱ": "varrho", "µ": "mu", "∂": "partial"}
GREEK |= {f"\\var{name}": name for name in _GREEK_NAMES if name[0].isupper()}
GREEK |= {f"\\{name}": name for name in "varsigma digamma aleph beth hbar wp mho".split()}
GREEK |= {f"\\{'Up' if name[0].isupper() else 'up'}{name.lower()}": name for name in _GREEK_NAMES}
GREEK |= {"\\imath": "i", "\\jmath": "j", "℘": "wp", "ℵ": "aleph", "ϖ": "varpi"}
GREEK |= {"ϰ": "kappa", "∆": "Delta", "ϒ": "Upsilon"}

#: A formula with one of these is a statement.
RELATIONS = (
    _each("= ＝ \\coloneqq", "=")
    | _each("< \\lt \\ll", "<")
    | _each("> \\gt \\gg", ">")
    | _each("\\le \\leq \\leqq \\leqslant ≤ ≦", "≤")
    | _each("\\ge \\geq \\geqq \\geqslant ≥ ≧", "≥")
    | _each("\\ne \\neq ≠", "≠")
    | _each("\\approx \\simeq \\cong \\doteq \\fallingdotseq ≈ ≃ ≅ ≒", "≈")
    | _each("\\sim \\backsim ∼", "~")
    | _each("\\equiv ≡", "≡")
    | _each("\\to \\rightarrow \\longrightarrow →", "→")
    | _each("\\propto \\gtrless \\lessgtr \\gtreqless \\lesseqgtr \\gtreqqless \\lesseqqgtr", "?")
    | _each("\\nless \\ngtr \\in \\subset \\parallel \\perp", "?")
)
#: These divide a statement into sides, but alone do not make a formula worth a claim.
_LESSER_RELATIONS = (
    _each(r"\eqslantless ⩽", "≤")
    | _each(r"\eqslantgtr ⩾", "≥")
    | _each(
        r"""\lesssim \gtrsim \lessapprox \gtrapprox \nleq \ngeq \nleqq \ngeqq \nleqslant
        \ngeqslant \lneq \gneq \lneqq \gneqq \lll \ggg \prec \succ \preceq \succeq \asymp \nsim
        \ncong \nequiv \bumpeq \Bumpeq \eqcirc \circeq \triangleq \risingdotseq \doteqdot \eqsim
        \varpropto \notin \ni \subseteq \supseteq \nparallel \nmid \mapsto \leftarrow \gets
        \leftrightarrow \rightleftharpoons \barwedge \doublebarwedge \bot
        ≶ ≷ ≮ ≯ ≲ ≳ ≢ ∝ ∈ ∉ ⊂ ⊆ ∥ ⊥ ⟂""",
        "?",
    )
)
#: Begins the print that stands under its correction, in \underset.
SIC = "\\text{sic }"
PROPORTION = frozenset(["∷", "\\Colon", "\\dblcolon"])
#: The meaning of every sign that combines things other than numbers.
OTHER_OPERATION = "⊕"
OTHER_OPERATORS = r"""\cup \cap \vee \wedge \lor \land \oplus \ominus \otimes \setminus \supset
    \star \bullet \diamond \dotplus ∪ ∩ ∨ ∧ ⊕ ⊗ ⊃""".split()
OPERATORS = (
    _each("+", "+")
    | _each("- − – ‐ ‑", "-")
    | _each("\\pm ±", "±")
    | _each("\\mp ∓", "∓")
    | _each("\\cdot \\cdotp \\centerdot · ⋅ ∙ •", "·")
    | _each("\\times × * \\ast ∗", "×")
    | _each("/ ∕ ⁄", "/")
    | _each(": \\colon ∶", ":")
    | _each("\\div ÷", "÷")
    | dict.fromkeys(OTHER_OPERATORS, OTHER_OPERATION)
)
DIVISIONS = ("/", ":", "÷")
OPENERS = _each("( \\lparen", "(") | _each("[ \\lbrack", "[") | _each("\\{ \\lbrace", "{")
CLOSERS = _each(") \\rparen", ")") | _each("] \\rbrack", "]") | _each("\\} \\rbrace", "}")
OPENERS |= _each("\\lfloor ⌊", "⌊") | _each("\\lceil ⌈", "⌈") | _each("\\langle ⟨", "⟨")
CLOSERS |= _each("\\rfloor ⌋", "⌋") | _each("\\rceil ⌉", "⌉") | _each("\\rangle ⟩", "⟩")
#: Signs that make one name with the points after them.
FIGURES = (
    _each(r"\angle \measuredangle \sphericalangle \varangle ∠ ∡ ∢", "angle")
    | _each(r"\triangle \bigtriangleup \vartriangle △", "triangle")
    | _each(r"\square \Box □", "square")
    | _each(r"\odot \bigodot \bigcirc ⊙", "circle")
    | _each(r"\frown ⌒", "arc")
)
LINES = ("\\perp", "\\parallel")
FUNCTIONS = (
    {name: name for name in "sin cos tan cot sec csc sinh cosh tanh coth exp log ln lg".split()}
    | _each("tg tang tng", "tan")
    | _each("cotg ctg cotang", "cot")
    | _each("cosec", "csc")
    | _each("arcsin", "asin")
    | _each("arccos", "acos")
    | _each("arctan arctg arctang", "atan")
    | _each("arccot arccotg arcctg", "acot")
    | _each("lognat lnat logn", "ln")
)
TRIGONOMETRIC = frozenset("sin cos tan cot sec csc".split())
BIG_OPERATORS = (
    _each("\\int ∫", "int")
    | _each("\\iint ∬", "iint")
    | _each("\\iiint ∭", "iiint")
    | _each("\\oint ∮", "oint")
    | _each("\\sum ∑", "sum")
    | _each("\\prod ∏", "prod")
    | _each("\\lim \\limsup \\liminf \\varlimsup \\varliminf", "lim")
)
#: Single signs, as (kind, meaning).
SIGNS: dict[str, tuple[str, str]] = {
    spelling: (kind, meaning)
    for kind, table in {
        "rel": RELATIONS | _LESSER_RELATIONS | dict.fromkeys(PROPORTION, "="),
        "figure": FIGURES,
        "op": OPERATORS,
        "open": OPENERS,
        "close": CLOSERS,
        "big": BIG_OPERATORS,
        "bar": _each("| \\vert \\lvert \\rvert \\mid ∣", "|")
        | _each("\\| \\Vert \\lVert \\rVert ‖", "‖"),
        "prime": _each("' \\prime ′ ’", "'") | _each('″ "', "''"),
        "degree": _each("\\circ ° \\degree \\textdegree º", "°"),
        "percent": _each("\\% %", "%"),
        "bang": _each("!", "!"),
        "dots": _each(
            "\\dots \\ldots \\cdots \\dotsb \\dotsc \\dotsm \\dotso \\dotsi \\dotfill \\vdots \\ddots \\textellipsis … ⋯",
            "…",
        ),
        "infinity": _each("\\infty ∞", "∞"),
        "sep": {",": ",", ";": ";", "?": "?"},
        "point": {".": "."},
        "gap": _each("\\quad \\qquad \\hfill \\hfil \\enspace", " "),
        "amp": _each("&", "&"),
        "then": _each("\\therefore ∴ \\Rightarrow \\implies \\Longrightarrow ⇒", "∴")
        | _each("\\iff \\Leftrightarrow \\Longleftrightarrow ⇔", "∴"),
        "rule": _each("\\hline \\midrule \\toprule \\bottomrule", "-"),
    }.items()
    for spelling, meaning in table.items()
}

SIZERS = frozenset(
    ["\\left", "\\right", "\\middle"]
    + [f"\\{size}{end}" for size in ("big", "Big", "bigg", "Bigg") for end in ("", "l", "r", "m")]
)
FRACTIONS = frozenset(r"\frac \dfrac \tfrac \cfrac \nicefrac \sfrac".split())
STRIKES = frozenset(r"\cancel \bcancel \xcancel".split())
BINOMIALS = frozenset(r"\binom \dbinom \tbinom".split())
#: Typefaces and accents make a new letter. The suffixes are those that sympy prints.
DECORATIONS = (
    _each(r"\mathcal \mathscr", "cal")
    | _each(r"\mathfrak \frak \textfrak \frakfamily \gothfamily \swabfamily", "frak")
    | _each(r"\mathbb", "bb")
    | _each(r"\bar \overline", "bar")
    | _each(r"\hat \widehat", "hat")
    | _each(r"\tilde \widetilde", "tilde")
    | _each(r"\vec \overrightarrow", "vec")
    | _each(r"\overarc \overparen \wideparen", "arc")
    | {f"\\{name}": name for name in "dot ddot dddot check breve acute grave".split()}
    | {"\\mathring": "ring"}
)
DISPLAY_ENVIRONMENT = regex(r"equation|align|gather|multline|eqnarray|displaymath|^math$")

SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0123456789+-n", strict=True))
SUBSCRIPTS = dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
VULGAR_FRACTIONS = frozenset("½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞")

ROMAN = r"(?:X{0,2}(?:IX|IV|VI{0,3}|I{1,3})|X{1,2})"
#: Words that stand between two statements without being part of either.
CONNECTIVE = words_of().pattern("∴|<consequence>|<connective>")
