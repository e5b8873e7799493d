"""Two groups under a design, in the analysis, the command and the page's model."""

import io

import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest import analyses
from propest.cli import main
from propest.models.core.loading import Upload
from propest.models.estimate.model import EstimateModel
from tests.designs.test_stratified import BERKELEY

FIGURES = ["estimate", "lower", "upper", "p_value"]


def admissions():
    x1, n1, x2, n2 = BERKELEY
    sexes = ["men"] * 6 + ["women"] * 6
    return pd.DataFrame({"dept": [*"ABCDEF"] * 2, "sex": sexes, "admitted": x1 + x2, "applied": n1 + n2})


def survey():
    rng = np.random.default_rng(3)
    school = rng.integers(40, size=900)
    return pd.DataFrame(
        {
            "passed": np.where(rng.random(900) < rng.beta(2, 2, 40)[school], "yes", "no"),
            "arm": np.where(school % 2, "A", "B"),
            "school": school,
            "region": school // 10,
            "w": rng.integers(1, 6, 900),
        }
    )


def by_department(table, **options):
    roles = analyses.Roles(answer="admitted", trials="applied", group="sex", strata="dept")
    return analyses.two_groups(table, roles, **options)


def test_strata_give_the_adjusted_and_the_crude_result_in_words():
    found = by_department(admissions(), measure="odds-ratio")
    assert found.sentence.split(". ")[1:4] == [
        "Adjusted for “dept” (6 strata), the odds ratio was 0.905 (95% CI 0.772 to 1.06; p = 0.22)",
        "Before adjusting, the odds ratio was 1.84 (95% CI 1.62 to 2.09; p < 0.0001)",
        "Adjusting reverses the result (Simpson's paradox): the first group's proportion is higher overall, but lower "
        "within strata, though by no more than chance could explain",
    ]
    assert "The strata disagree" in found.sentence
    assert found.to_frame().stratum[2:].tolist() == [*"ABCDEF"]


def test_cases_without_a_stratum_leave_both_results_and_are_counted():
    table = admissions()
    found = by_department(table.assign(dept=table.dept.where(table.dept != "A")))
    rest = by_department(table[table.dept != "A"])
    assert found.sentence == rest.sentence
    assert found.counted.figures()["Left out"] == "933 cases with no stratum"
    assert found.counted.cases == 4526 - 933


def test_what_a_design_cannot_do_is_refused_by_name():
    with pytest.raises(pe.InputError, match="No stratum of 'dept' holds both 'men' and 'women'"):
        by_department(admissions().assign(dept=[*"ABCDEFGHIJKL"]))
    with pytest.raises(pe.InputError, match="'scas' cannot allow for strata"):
        by_department(admissions(), method="scas")
    with pytest.raises(pe.InputError, match="cannot be computed exactly"):
        analyses.coverage_map(by_department(admissions()).results[0], [0.5], [0.5])


@pytest.mark.parametrize("design", [{"clusters": "school"}, {"weights": "w", "clusters": "school", "strata": "region"}])
def test_a_survey_has_the_same_figures_in_the_library_the_command_and_the_page(design, tmp_path, capsys):
    table = survey()
    columns = {role: table[name] for role, name in design.items()}
    expected = pe.survey_contrast(table.passed, by=table.arm, groups=("A", "B"), success="yes", **columns)
    plain = pe.contrast(**expected.counts)

    path = tmp_path / "survey.csv"
    table.to_csv(path, index=False)
    flags = [word for role, name in design.items() for word in (f"--{role}", name)]
    picture = tmp_path / "picture.html"
    assert main(["contrast", str(path), "--column", "passed", "--by", "arm", "--plot", str(picture), *flags]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert "Ignoring the design" in picture.read_text(encoding="utf-8")

    settings = {f"{role}_column": name for role, name in design.items()}
    upload = Upload("survey.csv", path.read_bytes())
    model = EstimateModel(source="file", upload=upload, view="two", column="passed", by="arm", **settings)
    report = model.views["two"].output.compute()
    for row in (printed.iloc[0], report.table().iloc[0]):
        assert row[FIGURES].tolist() == pytest.approx([getattr(expected, each) for each in FIGURES])
        assert (row.plain_lower, row.design_effect) == pytest.approx((plain.lower, expected.design_effect))
    assert f"The design effect of the difference was {expected.design_effect:.3g}." in report.caption
    assert any("not adjusted" in note for note in report.notes) == ("strata" in design)
    assert report.map is None
    assert "cannot give exact coverage" in report.verdict
    assert {"contrast_method", "map_reach"} <= model.unused_settings()


def test_the_shown_code_gives_the_table_of_strata():
    model = EstimateModel(source="recovery", view="two", strata_column="severity", measure="ratio", confidence=0.9)
    report = model.views["two"].output.compute()
    names = {}
    exec(report.code, names)
    pd.testing.assert_frame_equal(names["found"].to_frame(), report.table())
    assert report.found.strata.Stratum.tolist() == ["mild", "moderate", "severe"]


def test_the_page_refuses_pairs_with_a_design():
    settings = {"column": "recovered", "second_column": "treatment", "strata_column": "severity"}
    model = EstimateModel(source="recovery", view="two", design="paired", **settings)
    with pytest.raises(pe.InputError, match="cannot use the strata in 'severity'"):
        model.views["two"].output.compute()
