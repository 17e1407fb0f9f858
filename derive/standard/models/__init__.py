"""The model of each standard result. No result is written here: the mechanics derives them."""

from importlib import import_module

from derive.standard.models.cases import Case

_MODULES = """
beams frames cables columns sections solids concrete
bars stresses springs joints motion dynamics vibrations levers gears friction engines
""".split()
CASES = tuple(
    each
    for module in _MODULES
    for each in vars(import_module(f"{__name__}.{module}")).values()
    if isinstance(each, Case)
)
