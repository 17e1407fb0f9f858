from derive.pipeline import audit_text
from derive.reading.formats import read_document
from derive.reading.text import interpret
from derive.reading.to_sympy import statement_to_sympy


def read(content, name="test.md", **settings):
    return interpret(read_document(content, name), "test", settings, everything=True)


def relations(latex, **settings):
    text = read(f"$${latex}$$", **settings)
    return [each for statement in text.statements for each in statement_to_sympy(statement, ())]


def claims(content, name="test.md", **settings):
    return audit_text(read(content, name, **settings)).claims


def verdicts(content, name="test.md", **settings):
    return [claim.verdict for claim in claims(content, name, **settings)]


def is_raised(claim):
    """Flagged or queried. The claim may be a record or its JSON."""
    fields = claim if isinstance(claim, dict) else vars(claim)
    return fields["verdict"] in ("erratum", "imprecise") or fields["query"] is not None


def outcomes(content, name="test.md", **settings):
    """The verdicts, with "query" for a claim that is queried."""
    return ["query" if c.query else c.verdict for c in claims(content, name, **settings)]
