"""The studies, the claims that their papers make, and our verdict on each."""

import csv
import math
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import yaml

from hetmacro.report.files import read_text

REPRODUCED, DIFFERS, NOT_COMPARABLE = VERDICTS = ("reproduced", "differs", "not comparable")
UNEXPLAINED = "unexplained"


@dataclass(frozen=True, kw_only=True)
class Study:
    """An entry of data/studies.yaml."""

    key: str
    title: str
    paper: str
    claims: str | None = None
    smaller_is_better: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A published number, or a qualitative statement with 1 for true."""

    id: str
    source: str
    description: str
    published: float
    unit: str
    tolerance: float
    smaller_is_better: bool = False
    explanation: str = UNEXPLAINED

    def verdict(self, ours: float | None) -> str:
        """Within tolerance, a smaller error or a higher R2 all count as reproduced."""
        if self.unit == "minutes" or ours is None:
            return NOT_COMPARABLE
        gap = ours - self.published
        better = gap < 0 if self.smaller_is_better else self.unit == "R2" and gap > 0
        return REPRODUCED if better or abs(gap) <= self.tolerance * (1 + 1e-9) else DIFFERS

    def reason(self, ours: float | None) -> str:
        """Why the claim is not reproduced; empty if it is."""
        if self.unit == "minutes":
            return "Minutes on the author's machine; see docs/performance.md for our timings."
        return "" if self.verdict(ours) == REPRODUCED else self.explanation

    def show(self, value: float | None) -> str:
        """A value of this claim for reading: to one digit finer than the tolerance."""
        if value is None:
            return ""
        if self.unit == "bool":
            return "true" if value else "false"
        if self.tolerance > 0 and value != self.published:
            value = round(value, 1 - math.floor(math.log10(self.tolerance)))
        return f"{value:z.10g}"


def studies(root: Path) -> dict[str, Study]:
    """The studies in course order."""
    entries = yaml.safe_load(read_text(root / "data" / "studies.yaml"))
    return {key: Study(key=key, **entry) for key, entry in entries.items()}


def claim_files(root: Path, study: Study) -> list[Path]:
    """The files that a study's verdicts depend on, besides its results."""
    published = [root / "data" / "published" / study.claims] if study.claims else []
    return [*published, *(root / "data" / "reasons").glob(f"{study.key}.yaml")]


def claims(root: Path, study: Study) -> list[Claim]:
    """The study's claims in the order of its file, each with the reason on record for a miss."""
    if study.claims is None:
        return []
    published, *reason_files = claim_files(root, study)
    reasons = {
        f"{study.key}.{name}": " ".join(entry["reason"].split())
        for file in reason_files
        for entry in yaml.safe_load(read_text(file)) or []
        for name in entry["claims"]
    }
    return [
        Claim(
            id=row["claim"],
            source=row["source"],
            description=row["description"],
            published=float(row["published"]),
            unit=row["unit"],
            tolerance=float(row["tolerance"]),
            smaller_is_better=any(fnmatchcase(row["claim"], p) for p in study.smaller_is_better),
            explanation=reasons.get(row["claim"], UNEXPLAINED),
        )
        for row in csv.DictReader(read_text(published).splitlines())
        if row["claim"].startswith(f"{study.key}.")
    ]
