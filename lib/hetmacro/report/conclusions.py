"""What each paper concludes, and whether the conclusion holds in our results."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hetmacro.numerics.errors import DataError
from hetmacro.report.claims import REPRODUCED, Study, claims, one_line, scoring
from hetmacro.report.files import takes_paths

HOLDS = "holds"
HOLDS_IN_SIGN = "holds in sign but not in size"
DOES_NOT_HOLD = "does not hold"
VERDICTS = (HOLDS, HOLDS_IN_SIGN, DOES_NOT_HOLD)


@dataclass(frozen=True, kw_only=True)
class Conclusion:
    """A conclusion in our words, with the truth of each finding on which it rests."""

    statement: str
    sign: Mapping[str, bool]
    size: Mapping[str, bool]
    evidence: str  # the path of a notebook

    @property
    def verdict(self) -> str:
        """Whether it holds, holds in sign only, or does not hold."""
        if not all(self.sign.values()):
            return DOES_NOT_HOLD
        return HOLDS if all(self.size.values()) else HOLDS_IN_SIGN


@takes_paths
def conclusions(root: Path, study: Study, results: Mapping[str, float]) -> list[Conclusion]:
    """The study's conclusions, judged by its recorded results."""
    known = {claim.id: claim for claim in claims(root, study)}

    def is_true(name: str) -> bool:
        key = f"{study.key}.{name}"
        if key in known:
            return known[key].verdict(results.get(known[key].result)) == REPRODUCED
        if results.get(key) not in (0, 1):
            raise DataError(f"a conclusion rests on {key}, which is no claim or true/false result")
        return results[key] == 1

    return [
        Conclusion(
            statement=one_line(entry["statement"]),
            sign={name: is_true(name) for name in entry["sign"]},
            size={name: is_true(name) for name in entry.get("size", [])},
            evidence=f"notebooks/{entry['evidence']}.ipynb",
        )
        for entry in scoring(root, study).get("conclusions", [])
    ]
