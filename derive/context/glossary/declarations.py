"""Read what the words beside a letter, or beside a list of letters, declare it to be."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.entries import Entry, stem_of
from derive.context.glossary.phrases import Phrase, named, phrases_in, spelled, tokens_of
from derive.context.glossary.prose import FORMULA, LETTER, Mention, Prose
from derive.languages.quantities import Names
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.text import Text
from derive.reading.units import Unit

_WINDOW = 140
_SIGNS = LETTER + FORMULA
_CLAUSE_START = regex(
    rf"(?s).*(?:[,;¶{FORMULA}]|\w{{3}}[.?!]\s|[{LETTER})]\.\s|\t\n|[:\n]\s*\n(?=\s*\w)|:(?=\s*\w)"
    r"|\t(?=[^\t]*\w{3}[^\t]*\Z))"
)
_CLAUSE_END = regex(rf"[;¶{FORMULA}]|\n\s*\n|\t|(?<=\w{{3}})\.\s+[A-ZÄÖÜÉ]")
_SENTENCE_START = regex(rf"(?s).*(?:¶|(?:\w{{3}}|[{_SIGNS})])\.\s+(?=[A-ZÄÖÜÉ]))")
_LINE_START = regex(
    rf"(?:\A|\n\s*\n|\t\n|¶|[:;,.]\s*\n|\n\W*{LETTER}[^\n\t]*\n|\n *[-*•])[ \t|]*\Z"
)
#: The letter is only part of an expression that is set as ordinary text.
_OPERATOR_AFTER = regex(
    rf"(?:\s*[-+–−·•×/:]\s?|\.| \. ?)[{LETTER}\d(]|\^\{{?\d|[(²³]| ?{LETTER}| (?:sin|cos|tg|tan|log|ln)\b|\s*[+·×]"
)
_OPERATOR_BEFORE = regex(rf"(?:[{LETTER}\d)] ?[-+–−·•×/:] ?|[{LETTER}\d}}]|{LETTER} )\Z")


@dataclass(frozen=True)
class Name:
    words: str
    kinds: frozenset[str]
    #: All that is said of it, which may hold a unit or a rate.
    clause: str = ""
    is_plural: bool = False
    is_label: bool = False


class Declarations:
    """Those of one language."""

    def __init__(self, prose: Prose, text: Text, names: Names) -> None:
        self._prose, self._text, self._names = prose, text, names

    def of(self, group: Sequence[Mention]) -> Iterator[Entry]:
        """The group is one letter, or a list such as "a, b and c"."""
        before, after = self._prose.before(group[0], _WINDOW), self._after(group[-1])
        is_listed = not group[0].statement and bool(_LINE_START.search(before[-100:]))
        leading = [] if is_listed else self._names_before(before, group)
        is_free = self._is_free(before)
        following = self._names_after(before, after, group, is_listed)
        # In "at the pressure p, x the dryness" the list is none.
        first = 0 if is_free or is_listed else max(len(group) - len(following), 1)
        given = dict(zip(group, self._spread(leading, group), strict=False))
        if following and group[first:]:
            own = group[first:]
            if len(following) == 1 and not following[0].is_plural and not _are_alike(own):
                own = own[-1:]
            elif len(following) != len(own):
                following = (
                    following[:1] * len(own) if following[0].is_plural or _are_alike(own) else []
                )
            given |= dict(zip(own, following, strict=False))
        for mention in group:
            if entry := self._entry(mention, given.get(mention), group):
                yield replace(entry, is_listed=is_listed and mention in given)

    def _after(self, mention: Mention) -> str:
        return self._prose.words[mention.at + 1 : mention.at + _WINDOW]

    def _is_free(self, before: str) -> bool:
        """No noun, sign or preposition has a claim on the letter: it may begin a declaration."""
        if _OPERATOR_BEFORE.search(before[-6:]):
            return False
        word, names = "".join(tokens_of(before[-30:])[-1:]), self._names
        if not word[:1].isalpha() or names.is_a("naming", word) or names.is_a("declaring", word):
            return True
        return names.role(word) in ("conjunction", "then_letter", "filler")

    def _name(self, phrases: Sequence[Phrase], tokens: Sequence[str], clause: str) -> Name:
        phrase, words = named(phrases, tokens, self._names)
        is_empty = not phrase.kinds and words == spelled(tokens[phrase.start : phrases[0].end])
        if is_empty and self._names.is_a("empty", phrase.noun):
            words = ""
        return Name(words, phrase.kinds, clause, self._names.is_a("plural", phrase.noun))

    def _names_before(self, before: str, group: Sequence[Mention]) -> list[Name]:
        """As in "the span l", "the diameter of the piston is D" and "width and depth b and h"."""
        names, mention = self._names, group[0]
        if names.pattern(r"(?<!\w)<label>\s*\Z").search(before[-16:]):
            return []
        if not mention.statement and _OPERATOR_AFTER.match(self._after(mention)):
            return []
        start = _CLAUSE_START.match(before)
        clause = before[start.end() if start else 0 :]
        tokens = tokens_of(clause)
        while tokens and tokens[-1] in ":=(.…":
            tokens.pop()
        role = names.role(tokens[-1]) if tokens else "conjunction"
        if role in ("conjunction", "article") or not (phrases := phrases_in(tokens, names)):
            return []
        last = phrases[-1]
        tail = [word for word in tokens[last.end :] if word != LETTER or mention.statement is None]
        is_set_off = bool(re.search(r"[:=\t]\s*\Z|\n\s*\n\s*\Z", clause))
        if not tokens[last.end :]:
            if found := self._adjacent(phrases, tokens, mention, is_set_off):
                return self._with_partner(found, phrases, tokens, len(group))
            if not (mention.statement or is_set_off):
                return []
        elif not self._links(tail, mention):
            return []
        subject = next((at for at in range(len(phrases))[::-1] if not phrases[at].governor), None)
        if tail and names.is_a("valuing", tail[-1]):
            subject = len(phrases) - 1
        if subject is None and mention.statement and is_set_off and not tail:
            aimed = (at for at, each in enumerate(phrases) if names.is_a("aiming", each.governor))
            subject = next((at for at in aimed if not names.is_a("things", phrases[at].noun)), None)
        if subject is None or not _only_qualify(phrases[subject:], tokens, names):
            return []
        if LETTER in tokens[phrases[subject].end : phrases[subject].end + 1]:
            return []  # It has its letter already.
        name = self._name(phrases[subject:], tokens, clause[clause.rfind(phrases[subject].noun) :])
        is_declared = bool(tail) and not mention.statement and phrases[subject].has_article
        return [name] if name.kinds - {"point"} or (is_declared and not name.kinds) else []

    def _adjacent(
        self, phrases: Sequence[Phrase], tokens: Sequence[str], mention: Mention, is_set_off: bool
    ) -> Name | None:
        """The name that stands right before the letter, unless it only qualifies another."""
        last, names = phrases[-1], self._names
        name = self._name([last], tokens, "")
        is_quantity = bool(name.kinds - {"point"})
        if not mention.statement and not is_set_off:
            if len(phrases) > 1 and _completes(phrases[-2], last, names):
                return self._name(phrases[-2:], tokens, "")
            is_noun = last.has_article or (names.head == "capital" and last.start)
            is_brief = names.head == "capital" or last.end - last.start <= 2
            return (
                replace(name, is_label=not is_quantity)
                if name.kinds or (is_noun and is_brief)
                else None
            )
        unit = self._unit_of(mention)[0]
        if not is_quantity or (unit and measures.measured_in(name.kinds, unit)):
            return name if is_quantity else None
        if not last.governor:
            return name
        is_qualifier = len(phrases) > 1 and bool(phrases[-2].kinds - {"point"})
        if (
            is_qualifier
            and phrases[-2].end + 2 >= last.start
            and (is_set_off or unit or not self._value_of(mention))
        ):
            return None
        return None if is_set_off and names.is_a("things", last.noun) else name

    def _with_partner(
        self, name: Name, phrases: Sequence[Phrase], tokens: Sequence[str], count: int
    ) -> list[Name]:
        if count == 2 and len(phrases) > 1 and phrases[-2].kinds and name.kinds:
            between = tokens[phrases[-2].end : phrases[-1].start - phrases[-1].has_article]
            if [self._names.role(word) for word in between] == ["conjunction"]:
                return [self._name(phrases[-2:-1], tokens, ""), name]
        return [name]

    def _links(self, tail: Sequence[str], mention: Mention) -> bool:
        """The words lead from a name to its letter."""
        names = self._names
        if len(tail) == 1 and names.is_a("valuing", tail[0]):
            return self._value_of(mention) is not None
        verbs = [names.role(word) == "then_letter" for word in tail]
        ends_naming = bool(tail) and names.is_a("naming", tail[-1])
        rest = zip(tail[: len(tail) - ends_naming], verbs, strict=False)
        if not all(is_verb or names.role(word) == "filler" for word, is_verb in rest):
            return False
        if mention.statement:
            return any(verbs) or not tail or (ends_naming and tail[-1] != "mit")
        # "The force is P times as great" and "the force acts with P" name nothing.
        after = self._after(mention)
        is_last = names.pattern(r"\s*(?:[,.;)]|\Z|<conjunction>\s|<declaring>\b)").match(after)
        return bool(is_last) and (
            any(verbs) or (ends_naming and self._declares(mention, "calling"))
        )

    def _declares(self, mention: Mention, verbs: str = "declaring") -> bool:
        """Its sentence has such a verb."""
        words = self._prose.before(mention, 3 * _WINDOW)
        start = _SENTENCE_START.match(words)
        rest = re.split(r"\w{3}\.\s+[A-ZÄÖÜÉ]|¶", self._after(mention))[0]
        sentence = words[start.end() if start else 0 :] + rest
        return bool(self._names.pattern(rf"\b<{verbs}>\b").search(sentence))

    def _is_in_series(self, before: str, after: str) -> bool:
        """In "l the span, w the load" the verb may never come."""
        item = rf"{LETTER}\s+<article>\b"
        return bool(
            self._names.pattern(rf"[^{LETTER}.]*,\s*{item}").match(after)
            or self._names.pattern(rf"{item}[^.]*(?:,|\s<conjunction>)\s*\Z").search(before)
        )

    def _spread(self, found: list[Name], group: Sequence[Mention]) -> list[Name]:
        """One name serves "the radii r and R", but not "the load P, l = 3"."""
        if len(found) != 1:
            return found
        count = 1
        while count < len(group) and (
            _are_alike(group[: count + 1])
            or (found[0].is_plural and bool(group[count].statement) == bool(group[0].statement))
        ):
            count += 1
        return found * count

    def _names_after(
        self, before: str, after: str, group: Sequence[Mention], is_listed: bool
    ) -> list[Name]:
        """As in "l is the span", "b and h width and depth", and in a list of notation."""
        names, mention = self._names, group[-1]
        lead = names.pattern(
            r"(?:\^\{\w+\}|\s*[(\[][^()\n]{1,12}[)\]])?"
            r"(?P<verb>\s*(?:[=:—–|]|-(?=\s)|\.(?: ?\.)+|…)|,?\s+(?:<filler>\s+)?<then_name>(?=\s))?"
            r"\s*(?:(?:<filler>|<conjunction>(?<=ly|nt|ve|w\.))\s+)*"
        ).match(after)
        assert lead
        if "\t" in lead[0] and not is_listed and not re.search(r"\t\s*\Z", before):
            return []  # The next cell is another heading.
        if "\t\n" in lead[0] or ("\n\n" in lead[0] and not mention.statement):
            return []
        clause = _CLAUSE_END.split(after[lead.end() :], maxsplit=1)[0]
        if not clause[:1].isalpha():
            return []
        if mention.statement and ("\n" in lead[0] or lead["verb"]) and not clause[0].islower():
            return []
        tokens = tokens_of(clause)
        tokens = tokens[: next((at for at, e in enumerate(tokens) if e in ":("), len(tokens))][:20]
        if names.role(tokens[0]) not in ("", "article"):
            return []
        is_after_verb = names.pattern(r"\b<then_name>\s+\Z").search(before[-14:])
        if names.is_a("oblique", tokens[0]) and not names.is_a(
            "filler", (lead["verb"] or "").strip()
        ):
            if not is_after_verb or names.is_a("genitive", tokens[0]):
                return []
        phrases = phrases_in(tokens, names)
        if not phrases or phrases[0].start > 1 or phrases[0].governor:
            return []
        first = phrases[0]
        if tokens[first.end : first.end + 1] == [LETTER] and not is_listed:
            return []  # It has its own letter.
        is_sign = bool(lead["verb"]) and not lead["verb"][-1].isalpha()
        if not first.has_article and not is_sign and not is_listed:
            if (
                len(group) == 1
                or any(e.statement for e in group[-2:])
                or not self._declares(mention)
            ):
                return []
        elif not lead["verb"] and not is_listed:
            if not self._declares(mention) and not self._is_in_series(before, after):
                return []
        elif (
            not lead["verb"]
            and not first.has_article
            and names.is_a("counted", spelled(tokens[:2]))
        ):
            return []
        own = re.split(rf"(?:,|\b(?:and|und|et)\b|\n)\s*(?:\w+\s+)?{LETTER}", clause)[0]
        found = [self._name(phrases, tokens, own)]
        for at, each in enumerate(phrases[1:], 1):
            joint = tokens[phrases[at - 1].end : each.start - each.has_article]
            is_item = joint and all(e == "," or names.role(e) == "conjunction" for e in joint)
            if is_item and len(found) < len(group) and not each.governor:
                found.append(self._name(phrases[at:], tokens, own))
        if not found[0].kinds and not (first.has_article or (is_listed and is_sign)):
            return []
        if mention.statement and (lead["verb"] or not found[0].kinds):
            return []
        return found

    def _value_of(self, mention: Mention) -> Node | None:
        statement = mention.statement
        node = statement.sides[-1].node if statement and statement.is_equation else None
        if not node or unsigned(node)[1].kind != "num":
            return None
        goes_on = self._names.pattern(r" ?\d| <range> \d").match(self._after(mention))
        return None if goes_on else node

    def _unit_of(self, mention: Mention) -> tuple[Unit | None, str]:
        """The unit that follows the letter or its value."""
        statement, after, si = mention.statement, self._after(mention), self._text.style.si
        last = statement.sides[-1] if statement else None
        if last and not (last.node and statement and statement.is_equation):
            return None, ""
        if last and last.unit:
            if re.match(r"\.?\s*/", after) or measures.rate_in(
                after[:24].split(",")[0], self._names
            ):
                return measures.unit_at(last.unit.text + after, self._names, si)
            return last.unit.value, last.unit.text.rstrip(".")
        if not re.match(r"\^| ?[^\W\d]|\n ?[^\W\d]", after):
            return None, ""
        after = self._prose.spelled(mention.at + 1, mention.at + 60)
        word = after.split(maxsplit=1)[0] if after.strip() else ""
        if self._names.role(word) or (
            len(word.rstrip(",.;")) == 1 and not last and word[0] not in "mt"
        ):
            return None, ""
        return measures.unit_at(after.lstrip(), self._names, si)

    def _counted(self, mention: Mention, unit: Unit | None) -> Name | None:
        """As in "z teeth", "n revolutions a minute" and "b = 3 cm wide"."""
        found = re.match(r"[ \n]([^\W\d_]+)([^,;.]{0,20})", self._after(mention))
        if found and unit and not self._names.kinds_of([found[1]]):
            found = re.match(r"[ \n]\S+ ([^\W\d_]+)()", self._after(mention))
        if not found or found[2].lstrip().startswith(LETTER):
            return None
        kinds = self._names.kinds_of([found[1]])
        if unit and mention.statement:
            kinds = measures.measured_in(kinds, unit)
        elif not self._names.is_a("plural", found[1]) and "teeth" not in kinds:
            return None
        else:
            kinds &= {"teeth", "revolutions", "number"}
        return Name(found[1], kinds, found[0]) if kinds else None

    def _entry(self, mention: Mention, name: Name | None, group: Sequence[Mention]) -> Entry | None:
        names, si = self._names, self._text.style.si
        unit, printed = self._unit_of(mention)
        name = name if name and name.words else self._counted(mention, unit)
        if not unit and not mention.statement:
            after = self._prose.spelled(group[-1].at + 1, group[-1].at + 60)
            if name or names.pattern(r"\s+<before_unit>\s+\w\w").match(after):
                rest = re.split(rf"[,;.:¶\t{_SIGNS}]\s|[{_SIGNS}]|\n\s*\n", after + " ")[0]
                unit, printed = measures.unit_in(rest[:40] if name else rest[:16], names, si)
        if name and name.clause and not unit and not mention.statement:
            at = self._prose.words.find(name.clause, max(mention.at - _WINDOW, 0))
            clause = self._prose.spelled(at, at + len(name.clause) + 2)
            unit, printed = measures.unit_in(clause.rstrip(",; \n\t"), names, si)
        value = self._value_of(mention)
        if not name:
            entry = Entry(mention.letter, mention.start, mention.at, value=value)
            return replace(entry, unit=unit, unit_words=printed) if unit or value else None
        near = re.split(rf"[,;{_SIGNS}]|\n\n", self._after(mention)[:28])[0] * (not name.clause)
        kinds = measures.at_rate(name.kinds, measures.rate_in(f"{name.clause} {near}", names))
        since = self._since(mention)
        entry = Entry(mention.letter, mention.start, since, name.words, kinds, unit, printed, value)
        return measures.reconciled(replace(entry, is_label=name.is_label and not unit))

    def _since(self, mention: Mention) -> int:
        """From the start of its sentence, or from the formula that its clause explains."""
        words, low = self._prose.words, max(mention.at - 6 * _WINDOW, 0)
        sentence = _SENTENCE_START.match(words, low, mention.at + 1)
        start = sentence.end() if sentence else low
        if self._names.pattern(r"\s*<here>\b").match(words, start):
            return max(words.rfind(FORMULA, low, start), self._prose.last_equation(start), low)
        return start


def _are_alike(group: Sequence[Mention]) -> bool:
    return len({stem_of(each.letter).lower() for each in group}) == 1


def _completes(first: Phrase, second: Phrase, names: Names) -> bool:
    """They are one term, as "coefficient of resistance" is and "arm of the force" is not."""
    is_bare = names.head != "capital" and not second.has_article and first.end + 1 == second.start
    return is_bare and names.is_a("valuing", second.governor) and bool(first.kinds - {"point"})


def _only_qualify(phrases: Sequence[Phrase], tokens: Sequence[str], names: Names) -> bool:
    """Nothing but small words and letters stands between the phrases."""
    gaps = (tokens[a.end : b.start] for a, b in zip(phrases, phrases[1:], strict=False))
    return all(
        word == LETTER or word[0].isdigit() or names.role(word) not in ("", "conjunction")
        for gap in gaps
        for word in gap
    )
