"""The numbers that a paper prints, for notebooks that set them beside ours or reason about them."""

from hetmacro.report.claims import claims, studies
from hetmacro.report.files import compendium_root


def printed(study: str) -> dict[str, float]:
    """The study's published values, by the id of each claim less the study's prefix."""
    root = compendium_root()
    known = claims(root, studies(root)[study])
    return {claim.id.removeprefix(f"{study}."): claim.published for claim in known}
