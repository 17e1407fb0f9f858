"""Members that are joined end to end make one course, whichever way each was written."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from derive.mechanics.framing.parts import Member, TrussBar


@dataclass(frozen=True)
class Course:
    #: By member: 1 if it runs with the course, and -1 if against.
    senses: Mapping[str, int]
    #: It runs from left to right and never back, so that its right side is its lower face.
    has_underside: bool
    #: No part of it is known to run left or right.
    is_upright: bool

    def sense(self, member: str) -> int:
        """-1 if the member's right side is the upper face of the course."""
        return self.senses[member] if self.has_underside else 1


def _senses(first: Member, members: Sequence[Member]) -> dict[str, int]:
    """A course ends where there is no other member, or more than one."""
    senses, pending = {first.name: 1}, [first]
    while pending:
        member = pending.pop()
        for joint in (member.start, member.end):
            others = [m for m in members if m is not member and joint in (m.start, m.end)]
            if len(others) == 1 and (other := others[0]).name not in senses:
                senses[other.name] = senses[member.name] * carries_on(member, other, joint)
                pending.append(other)
    return senses


def carries_on(member: Member, other: Member, joint: str) -> int:
    """1 if one starts at the joint where the other ends, and -1 if they run against each other."""
    return 1 if (joint == member.end) == (joint == other.start) else -1


def courses(members: Sequence[Member], runs: Mapping[str, int | None]) -> dict[str, Course]:
    """By member. `runs` has 1 for one that runs right, -1 for left, and else 0 or None."""
    bending = [member for member in members if not isinstance(member, TrussBar)]
    found: dict[str, Course] = {}
    for member in members:
        if member.name in found:
            continue
        senses = _senses(member, () if isinstance(member, TrussBar) else bending)
        ways = {sense * (runs[name] or 0) for name, sense in senses.items()} - {0}
        if ways == {-1}:
            senses = {name: -sense for name, sense in senses.items()}
        found |= dict.fromkeys(senses, Course(senses, len(ways) == 1, not ways))
    return found
