"""Open each page's image once for all that is asked of it, and remember what was seen."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from derive.basics import limits
from derive.context.judged import Judged
from derive.judging.guards import Guard
from derive.looking.spots import READINGS, Sight, Spot, Spots
from derive.reading.formats.boxes.words import Edges, Page
from derive.reading.scans.images import BadScan


def _by_page(spots: Iterable[Spot | None]) -> defaultdict[int, list[Spot]]:
    found = defaultdict[int, list[Spot]](list)
    for spot in dict.fromkeys(filter(None, spots)):
        found[spot.page.number].append(spot)
    return found


class Viewer:
    def __init__(self, guard: Guard, cores: int) -> None:
        self._guard, self._cores = guard, cores
        self._sights = defaultdict[int, dict[Edges, Sight]](dict)
        self._has_unread: dict[tuple[int, Edges], bool] = {}
        self._screened: set[int] = set()
        #: By the number of a page: why its image could not be looked at.
        self.failures: dict[int, str] = {}

    def sight(self, spot: Spot | None) -> Sight | None:
        return self._sights[spot.page.number].get(spot.edges) if spot else None

    def has_unread_digit(self, page: Page, lane: Edges) -> bool:
        return self._has_unread.get((page.number, lane), True)

    def _is_due(self, spot: Spot, is_suspect: bool) -> bool:
        """A short look is not enough for a number that has since become a suspect."""
        sight = self.sight(spot)
        return not sight or (is_suspect and 0 < sight.readings < READINGS)

    def changes(self, spots: Spots, findings: Sequence[Judged]) -> dict[Spot, str]:
        """Look at all that is in doubt. Gives each place that the image shows otherwise."""
        behind = [spot for each in findings for spot in spots.behind(each)]
        # A finding's own cell comes first, in case there are more than a page may have.
        firsts = dict.fromkeys(spot for each in findings for spot in spots.behind(each)[:1])
        asked = _by_page([*firsts, *behind, *map(spots.of_cells.get, spots.odd)])
        cells, confirmed = _by_page(spots.of_cells.values()), _by_page(spots.confirmed(findings))
        lanes = defaultdict[int, list[Edges]](list)
        for page, lane in filter(None, map(spots.lane, findings)):
            lanes[page.number] += [lane] * ((page.number, lane) not in self._has_unread)
        for page in spots.text.document.scan.pages:
            at = page.number
            new = {s: s in firsts for s in asked[at] if self._is_due(s, s in firsts)}
            is_unscreened = cells[at] and at not in self._screened
            if (new or lanes[at] or is_unscreened) and at not in self.failures:
                # Each page has the time of a file.
                self._guard("", lambda: None)
                try:
                    self._look(page, new, lanes[at], confirmed[at], cells[at])
                except BadScan as error:
                    self.failures[at] = str(error)
                except Exception as error:  # OpenCV and ONNX Runtime have errors of their own.
                    self.failures[at] = f"it failed on page {at}: {type(error).__name__}: {error}"
        seen = ((spot, self.sight(spot)) for spot in (*behind, *spots.of_cells.values()))
        shown = {spot: spot.as_seen(sight) for spot, sight in seen if spot and sight}
        return {spot: text for spot, text in shown.items() if text != spot.text}

    def _look(
        self,
        page: Page,
        asked: dict[Spot, bool],
        lanes: list[Edges],
        confirmed: list[Spot],
        cells: list[Spot],
    ) -> None:
        # A text without images need not wait for numpy.
        from derive.reading.scans.network import require_engine

        require_engine()
        from concurrent.futures import ThreadPoolExecutor

        from derive.looking.sights import PageImage

        image, sights = PageImage(page, confirmed, cells), self._sights[page.number]
        self._has_unread |= {(page.number, each): image.has_unread_digit(each) for each in lanes}
        if page.number not in self._screened:
            self._screened.add(page.number)
            asked = asked | dict.fromkeys(filter(image.looks_wrong, cells), True)
        due = list(asked)[: max(limits.LOOKS_PER_PAGE - len(sights), 0)]
        with ThreadPoolExecutor(self._cores) as pool:
            found = pool.map(image.sight, due, (asked[spot] for spot in due))
            sights.update(zip((spot.edges for spot in due), found, strict=True))
        image.keep_readings()
