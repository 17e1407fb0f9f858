"""Every slip that Derive knows, with its words and its cost. The higher the cost, the rarer it is.

`confusions` tells which of them turns one number or name into another, `edits` and `terms` find
them in an equation, `shapes` those that change its tree, `degrees` those that change a dimension,
and `rare` those that only repair.
"""

from __future__ import annotations

from enum import Enum


class Cause(Enum):
    DIGIT_MISREAD = "digit", 1.2, "{} read as {}"
    DIGIT = "digit", 1.5, "{} printed for {}"
    DIGITS_SWAPPED = "digit", 1.3, "two digits swapped"
    DIGIT_COUNT = "digit", 1.9, "a digit {}"
    ZERO_COUNT = "digit", 1.4, "a zero {}"
    ZERO_OF_MANY = "digit", 1.15, "a zero {}"
    DECIMAL_MARK = "digit", 1.4, "decimal mark lost or misplaced"
    COEFFICIENT = "digit", 1.95, "miscalculated"
    OTHER_COEFFICIENT = "digit", 3.0, "{} printed for {}"
    OTHER_NUMBER = "digit", 2.4, "another number of the text is put in"

    SIGN = "sign", 1.4, "wrong sign"
    MINUS_ADDED = "sign", 1.45, "a minus sign too many"
    MINUS_LOST = "sign", 1.5, "minus sign lost"

    EXPONENT = "exponent", 1.3, "exponent {} for {}"
    EXPONENT_LOST = "exponent", 1.7, "exponent {} lost"
    EXPONENT_OF_NUMBER_LOST = "exponent", 2.1, "exponent {} lost"
    EXPONENT_ADDED = "exponent", 1.7, "an exponent too many"
    EXPONENT_AS_INDEX = "exponent", 1.1, "an exponent read as a subscript"
    INDEX_AS_EXPONENT = "exponent", 1.1, "a subscript read as an exponent"
    EXPONENT_AS_FACTOR = "exponent", 1.6, "an exponent set on the line"
    FACTOR_AS_EXPONENT = "exponent", 1.6, "a factor set as an exponent"

    LETTER_MISREAD = "symbol", 1.0, "{} read as {}"
    #: The same letter with another prime or index, or with none.
    PRIME_OR_INDEX = "symbol", 1.3, "{} printed for {}"
    LETTER = "symbol", 1.5, "{} printed for {}"
    NAME = "symbol", 1.7, "{} printed for {}"
    DOT_LOST = "symbol", 1.2, "a dot lost"
    DOT_ADDED = "symbol", 1.2, "a dot too many"
    DIGIT_FOR_LETTER = "symbol", 2.4, "{} printed for {}"
    THROUGHOUT = "symbol", 2.2, "{} printed for {} throughout"
    INDEX_AS_FACTOR = "symbol", 1.1, "a subscript read as a factor"
    FACTOR_AS_INDEX = "symbol", 1.1, "a product read as a subscript"
    COFUNCTION = "function", 1.4, "{} for {}"

    FACTOR_ADDED = "factor", 2.1, "the factor {} does not belong"
    COEFFICIENT_LOST = "factor", 2.0, "coefficient {} lost"
    FACTOR_LOST = "shape", 2.0, "factor {} lost"
    PI_LOST = "shape", 1.95, "factor {} lost"
    DIVISOR_LOST = "shape", 2.6, "divisor {} lost"
    VALUE_LOST = "shape", 5.0, "a factor lost, of which only the value can be told"
    TERM_ADDED = "shape", 2.3, "a term too many"
    TERM_LOST = "shape", 2.3, "terms lost"
    REFITTED = "shape", 1.95, "a wrong coefficient"
    DIFFERENTIAL_LOST = "shape", 1.7, "the sign of a differential lost"
    ORDER_LOST = "shape", 1.7, "the order of a derivative lost"

    BRACKETS_LOST = "shape", 1.8, "brackets lost"
    BRACKET = "shape", 1.8, "a bracket closed in the wrong place"
    BAR = "shape", 1.8, "a fraction bar of the wrong length"
    BAR_START = "shape", 1.9, "a fraction bar of the wrong length"
    ROOT = "shape", 1.6, "a root of the wrong length"
    ROOT_OF_PART = "shape", 1.8, "a root of the wrong length"
    LETTERS_UPSIDE_DOWN = "shape", 1.2, "a fraction upside down"
    UPSIDE_DOWN = "shape", 2.2, "a fraction upside down"
    NUMERATOR_LOST = "shape", 2.6, "a numerator lost"
    NUMBER_TORN = "shape", 1.0, "groups of digits read as factors"
    SET_AGAIN = "shape", 4, "it departs from the formula that its numbers are put into"
    OPERATOR = "shape", 1.9, "{}"
    UNIT_EXPONENT = "unit", 1.2, "wrong exponent of the unit"
    SPELLING = "spelling", 1.6, "{}"

    def __init__(self, kind: str, cost: float, words: str) -> None:
        self.kind, self.cost, self.words = kind, cost, words

    def of(self, *details: object) -> tuple[str, float]:
        """Its words with the details put in, and its cost."""
        return self.words.format(*details), self.cost
