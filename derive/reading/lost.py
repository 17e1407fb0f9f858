"""Why a formula is not read where a text has only the words of the page, in flat lines."""

BUILT_UP = "the formula is built up over several lines, and its structure is lost"
FLAT = "a raised or lowered sign seems to be set flat, so the structure of the formula is lost"
LETTERS = "it does not hold as read, but the words of a page do not show a formula's structure"
REASONS = (BUILT_UP, FLAT, LETTERS)
TOOLS = (
    "MinerU, Marker, Docling, Mathpix and olmOCR read formulas from a page, and Derive reads "
    "what they write"
)
