import csv

import pytest

from hetmacro.numerics.errors import DataError
from hetmacro.report.claims import Claim
from hetmacro.report.files import write_whole
from hetmacro.report.results import write_results
from hetmacro.report.scorecard import scorecard_csv, scorecard_page


@pytest.mark.parametrize(
    ("kind", "ours", "verdict"),
    [
        ({}, 0.8, "reproduced"),
        ({}, 0.81, "differs"),
        ({}, 0.59, "differs"),
        ({"unit": "R2"}, 0.99, "reproduced"),
        ({"unit": "R2"}, 0.5, "differs"),
        ({"smaller_is_better": True}, 0.1, "reproduced"),
        ({"smaller_is_better": True}, 0.9, "differs"),
        ({"unit": "minutes"}, 0.7, "not comparable"),
    ],
)
def test_verdicts(kind, ours, verdict):
    fields = {"id": "x", "source": "", "description": "", "unit": "ratio"} | kind
    assert Claim(published=0.7, tolerance=0.1, **fields).verdict(ours) == verdict


def test_a_reason_shows_only_when_the_claim_differs(toy):
    (toy / "data/reasons").mkdir()
    (toy / "data/reasons/toy.yaml").write_text(
        "- {claims: [slope], reason: A misprint.}", encoding="utf-8"
    )
    for slope, shown in ((2.05, False), (2.2, True)):
        write_results(toy / "tables/toy/01_line.results.csv", {"toy.slope": slope})
        assert ("A misprint." in scorecard_csv(toy)) is shown
        assert ("1. A misprint." in scorecard_page(toy)) is shown


def test_a_claim_needs_exactly_one_result(toy):
    with pytest.raises(DataError, match="no notebook records .* toy.slope"):
        scorecard_csv(toy)
    for name in ("01_line", "02_again"):
        write_results(toy / f"tables/toy/{name}.results.csv", {"toy.slope": 2})
    with pytest.raises(DataError, match="recorded by both"):
        scorecard_csv(toy)


SCORING = """
kinds: {calibration target: [slo*]}
readings:
  - {claims: ["*"], reading: The text, result: "text.{claim}", other_reading: The figure}
conclusions:
  - {statement: It rises by 2., sign: [rises], size: [slope], evidence: toy/01_line}
"""


@pytest.mark.parametrize(
    ("slope", "verdict", "conclusion"),
    [
        (2.0, "reproduced", "holds"),
        (3.0, "differs", "holds in sign but not in size"),
        (-1.0, "differs", "does not hold"),
    ],
)
def test_the_other_reading_is_shown_and_never_scored(toy, slope, verdict, conclusion):
    write_whole(toy / "data/scoring/toy.yaml", SCORING)
    gap = "- {gap: Steepness, claims: [slope], reason: Unexplained., tried: A finer grid.}"
    write_whole(toy / "data/reasons/toy.yaml", gap)
    results = {"toy.slope": 2.01, "toy.text.slope": slope, "toy.rises": slope > 0}
    write_results(toy / "tables/toy/01_line.results.csv", results)
    (row,) = csv.DictReader(scorecard_csv(str(toy)).splitlines())
    assert (float(row["ours"]), row["verdict"]) == (slope, verdict)
    assert list(row.values())[-4:] == ["calibration target", "The text", "The figure", "2.01"]
    assert row["reason"] == "Gap: Steepness. Unexplained. Tried: A finer grid." * (slope != 2)
    assert f"| It rises by 2. | **{conclusion}** |" in scorecard_page(toy)


def test_a_conclusion_cannot_rest_on_a_result_that_is_missing(toy):
    write_whole(toy / "data/scoring/toy.yaml", SCORING)
    write_results(toy / "tables/toy/01_line.results.csv", {"toy.text.slope": 2})
    with pytest.raises(DataError, match="rests on toy.rises"):
        scorecard_page(toy)
