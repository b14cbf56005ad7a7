"""Numbers with a decimal point or a decimal comma, and perhaps marks between thousands."""

import re

MISSING = {"", ".", "..", "-", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd"}


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def number(text: str, decimal: str) -> float | None:
    """The value under a decimal mark: NaN if it is marked as missing, None if it is no number."""
    text = text.lower().replace("\N{MINUS SIGN}", "-").strip("$€£' ")
    if text in MISSING:
        return float("nan")
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^\de+\-{decimal}]", "", text).replace(",", "."))
