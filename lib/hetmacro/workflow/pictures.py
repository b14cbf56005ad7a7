"""Whether two PNG or two PDF files show the same picture. Their bytes differ between processors."""

import io
import re
import zlib

from PIL import Image, ImageChops

_LEVELS = 8  # of 255: the shading at the edge of a line that moves by a thirtieth of a pixel
_POINTS = 0.05  # of a 72nd of an inch: the tolerance for plotted data, across a panel
_SHIFTED_SHARE = 0.01  # of all pixels: an axis or a label that snaps to the next pixel
_POSITIONS = {b"m", b"l", b"c", b"re", b"cm", b"Td", b"Tm"}  # PDF operators that take coordinates
_OPERATION = re.compile(rb"((?:-?\d*\.?\d+\s+)*)(\S+)")


def same_pixels(old: bytes, new: bytes, *, but_for_snapping: bool = False) -> bool:
    """Whether no pixel of a PNG differs visibly, or with `but_for_snapping` only a few."""
    if old == new:
        return True
    try:
        before, after = (Image.open(io.BytesIO(png)).convert("RGB") for png in (old, new))
    except (OSError, SyntaxError):  # Pillow's errors for a damaged file
        return False
    if before.size != after.size:
        return False
    counts = ImageChops.difference(before, after).histogram()
    visible = max(sum(counts[band + _LEVELS + 1 : band + 256]) for band in (0, 256, 512))
    return visible <= but_for_snapping * _SHIFTED_SHARE * before.width * before.height


def same_drawing(old: bytes, new: bytes) -> bool:
    """Whether two PDFs have the same text, colours and strokes, at nearly the same places."""
    if old == new:
        return True
    try:
        before, after = _operations(old), _operations(new)
    except (ValueError, zlib.error):
        return False
    return len(before) == len(after) and all(map(_same_operation, before, after))


def is_whole_pdf(pdf: bytes) -> bool:
    """Whether the file has a PDF's first and last line."""
    return pdf.startswith(b"%PDF") and pdf.endswith(b"%%EOF\n")


def _operations(pdf: bytes) -> list[tuple[bytes, bytes]]:
    if not is_whole_pdf(pdf):
        raise ValueError
    streams = map(zlib.decompress, re.findall(rb"\nstream\n(x.*?)\nendstream", pdf, re.DOTALL))
    return [operation for stream in streams for operation in _OPERATION.findall(stream)]


def _same_operation(old: tuple[bytes, bytes], new: tuple[bytes, bytes]) -> bool:
    if old == new:
        return True
    before, after = ([float(x) for x in numbers.split()] for numbers, _ in (old, new))
    if old[1] != new[1] or len(before) != len(after):
        return False
    tolerance = _POINTS if old[1] in _POSITIONS else 1e-3
    return all(abs(a - b) <= tolerance for a, b in zip(before, after, strict=True))
