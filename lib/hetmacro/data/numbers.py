"""Numbers with a decimal point or a decimal comma, and perhaps marks between thousands."""

import re

MISSING = {"", ".", "..", "-", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd"}
MISSING |= {":", "...", "--", "---", "\N{EN DASH}", "\N{EM DASH}", "(na)", "#na"}

# Provisional, estimated or revised, as in "12.5 p", "12.5 (e)" or "12.5*".
FLAG = re.compile(r"(?<=[\d:])( [per]{1,2}| ?[(\[][per][)\]]| ?\*+)$")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def number(text: str, decimal: str) -> float | None:
    """The value under a decimal mark: NaN if it is marked as missing, None if it is no number."""
    text = FLAG.sub("", text.lower().replace("\N{MINUS SIGN}", "-").strip("=$€£' "))
    if text in MISSING:
        return float("nan")
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^\de+\-{decimal}]", "", text).replace(",", "."))


def is_number(text: str) -> bool:
    """Whether the text is a number under either decimal mark, or is marked as missing."""
    return any(number(text, mark) is not None for mark in ".,")


def looks_numeric(text: str) -> bool:
    """Whether the text starts as a number does, even if it cannot be read as one."""
    return re.match(r"[-+\N{MINUS SIGN}$€£' ]*[.,]?\d", text) is not None
