"""The exceptions that Derive raises on purpose."""


class DeriveError(Exception):
    """Bad input. The message is written for the user and needs no traceback."""


class Unreadable(DeriveError):
    """A formula that the grammar does not cover."""


class Undecidable(DeriveError):
    """An expression that was read but has no value that Derive can compute."""


class Undefined(Undecidable):
    """An expression without a real value at this point, though it may have one at another."""


class NotReal(Undefined):
    """A root or logarithm of a negative number."""


class Singular(Undefined):
    """A division by zero or a divergent integral: it has no value among complex numbers either."""


class MechanicsError(DeriveError):
    """A structure or section that cannot carry its load as modelled."""
