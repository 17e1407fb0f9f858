"""The model of each standard result. No result is written here: the mechanics derives them."""

from derive.standard.models import cables, columns, concrete, sections, solids
from derive.standard.models.cases import Case

CASES = tuple(
    each
    for module in (cables, columns, sections, solids, concrete)
    for each in vars(module).values()
    if isinstance(each, Case)
)
