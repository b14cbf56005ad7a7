"""The scorecard: every published claim beside our number, as CSV and as a page to read."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hetmacro.numerics.errors import DataError
from hetmacro.report.claims import VERDICTS, Claim, claims, studies
from hetmacro.report.results import read_results
from hetmacro.report.tables import markdown

COLUMNS = ("claim", "notebook", "source", "published", "ours", "tolerance", "verdict", "reason")

_PREAMBLE = """\
# Scorecard

Each number or qualitative statement in the papers, beside ours. The build writes this page and
[scorecard.csv](scorecard.csv) from the results that the notebooks record.

A claim is **reproduced** when our number is within the tolerance, or is a smaller error or a
higher R² than the one printed. Otherwise it **differs**, and a reason follows the table. Only
minutes on an author's machine are **not comparable**.

The tolerances, and the thresholds that turn a statement into true or false, are ours. Those for
Bakota's chapters were set after first results had been seen. We read particular working-paper
versions, as converted text without the figures, so a fault may be the conversion's or ours.
"""


@dataclass(frozen=True)
class Score:
    """A claim, our number, and the notebook that recorded it."""

    claim: Claim
    ours: float | None
    notebook: str = ""

    @property
    def verdict(self) -> str:
        """One of `claims.VERDICTS`."""
        return self.claim.verdict(self.ours)


def scores(root: Path) -> dict[str, list[Score]]:
    """The scores of every study that has claims, from the results files under `root`."""
    by_study = {}
    for study in studies(root).values():
        recorded = _recorded(root, study.key)
        by_study[study.key] = [_score(claim, recorded) for claim in claims(root, study)]
    return {key: rows for key, rows in by_study.items() if rows}


def _recorded(root: Path, study: str) -> dict[str, tuple[float, str]]:
    recorded: dict[str, tuple[float, str]] = {}
    for file in sorted((root / "tables" / study).glob("*.results.csv")):
        notebook = f"notebooks/{study}/{file.name.removesuffix('.results.csv')}.ipynb"
        for name, value in read_results(file).items():
            if name in recorded:
                raise DataError(f"{name} is recorded by both {recorded[name][1]} and {notebook}")
            recorded[name] = value, notebook
    return recorded


def _score(claim: Claim, recorded: dict[str, tuple[float, str]]) -> Score:
    if claim.id in recorded:
        return Score(claim, *recorded[claim.id])
    if claim.unit == "minutes":
        return Score(claim, None)
    raise DataError(f"no notebook records a result for the claim {claim.id}")


def scorecard_csv(root: Path) -> str:
    """The content of tables/scorecard.csv."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for score in (score for rows in scores(root).values() for score in rows):
        claim, reason = score.claim, score.claim.reason(score.ours)
        numbers = (claim.published, score.ours, claim.tolerance)
        cells = ["" if number is None else f"{number:z.12g}" for number in numbers]
        writer.writerow([claim.id, score.notebook, claim.source, *cells, score.verdict, reason])
    return text.getvalue()


def scorecard_page(root: Path) -> str:
    """The content of tables/scorecard.md."""
    by_study, known = scores(root), studies(root)
    everything = [score for rows in by_study.values() for score in rows]
    counts = [
        [name, str(len(rows)), *(str(sum(s.verdict == v for s in rows)) for v in VERDICTS)]
        for name, rows in {**by_study, "**all**": everything}.items()
    ]
    sections = [
        f"## {known[key].title}\n\n{known[key].paper}\n\n{comparison(rows)}\n"
        for key, rows in by_study.items()
    ]
    return "\n".join(
        [_PREAMBLE, markdown([["study", "claims", *VERDICTS], *counts]), "", *sections]
    )


def comparison(rows: Sequence[Score]) -> str:
    """A Markdown table of the scores, followed by numbered reasons for those not reproduced."""
    reasons = list(dict.fromkeys(filter(None, (s.claim.reason(s.ours) for s in rows))))
    table = [["claim", "source", "paper", "ours", "tolerance", "verdict"]]
    for score in rows:
        claim, reason = score.claim, score.claim.reason(score.ours)
        verdict = f"**{score.verdict}** ({reasons.index(reason) + 1})" if reason else score.verdict
        description, source = claim.description.replace("*", r"\*"), claim.source
        if score.notebook:
            source = f"[{source}](../{score.notebook})"
        numbers = [claim.show(claim.published), claim.show(score.ours)]
        tolerance = "" if claim.unit == "bool" else f"{claim.tolerance:g}"
        table.append([description, source, *numbers, tolerance, verdict])
    notes = "\n".join(f"{k}. {reason}" for k, reason in enumerate(reasons, start=1))
    return f"{markdown(table)}\n\n{notes}".rstrip()
