"""The model of each standard result. No result is written here: the mechanics derives them."""

from derive.standard.models import beams, cables, columns, concrete, frames, sections, solids
from derive.standard.models.cases import Case

CASES = tuple(
    each
    for module in (beams, frames, cables, columns, sections, solids, concrete)
    for each in vars(module).values()
    if isinstance(each, Case)
)
