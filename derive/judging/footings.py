"""Trace each claim that holds back to the mechanics, and to what the text only gives."""

from __future__ import annotations

from derive.claims import HOLDS, Claim, Footing


def trace(claims: list[Claim]) -> None:
    """In place. What the mechanics bears out needs no premise of the text."""
    places = {claim.id: at for at, claim in enumerate(claims)}
    for at, claim in enumerate(claims):
        if claim.verdict not in HOLDS:
            continue
        if claim.basis == "mechanics":
            claim.rests_on = Footing([claim.id], [])
            continue
        mechanics, assumed = set[str](), set[str]()
        for name in places.keys() & claim.premises:
            premise = claims[places[name]]
            # A later premise is not traced yet, and could lead round in a circle.
            if premise.verdict not in HOLDS or (places[name] > at and premise.premises):
                assumed.add(name)
            elif premise.rests_on:
                mechanics.update(premise.rests_on.mechanics)
                assumed.update(premise.rests_on.assumed)
        if mechanics or assumed:
            claim.rests_on = Footing(
                *(sorted(each, key=places.__getitem__) for each in (mechanics, assumed))
            )
