"""Users' text stays text: it does not become a formula in a spreadsheet, or mathematics."""

import re
from collections.abc import Callable

_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)(e[-+]?\d+)?|-", re.IGNORECASE)
# As in Pandoc, "$5 or $6" is money. So is "GDP ($) and C ($)".
_MATHEMATICS = re.compile(r"((?<!\\)\$(?![\s)\]])[^$]+(?<![\s(\[_^\\])\$(?!\d))")


def csv_cell(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would take it for a formula."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text


def outside_mathematics(escape: Callable[[str], str], text: str) -> str:
    """Apply `escape` to all but the mathematics, which stands between dollar signs."""
    parts = _MATHEMATICS.split(text)
    return "".join(part if k % 2 else escape(part) for k, part in enumerate(parts))


def literal_dollars(text: str) -> str:
    """Escape the dollar signs that do not enclose mathematics, for Markdown or matplotlib."""
    return outside_mathematics(lambda part: re.sub(r"(?<!\\)\$", r"\\$", part), text)
