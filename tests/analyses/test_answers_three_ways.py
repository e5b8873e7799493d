"""The page's model, the command and the shown code give the same numbers for each table, and the right ones."""

import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import propest as pe
from propest.commands.roles import FLAG_OF_ROLE
from propest.models.core.loading import Upload
from propest.models.estimate.counting import SETTING_OF_ROLE
from propest.models.estimate.model import EstimateModel
from tests.analyses.answer_tables import PAIRED_CELLS, PAIRS, SAMPLES
from tests.analyses.design_tables import CASES, DESIGN, DESIGNED

LIMITS = ["estimate", "lower", "upper"]


@pytest.fixture
def three_ways(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, roles, settings, words):
        (tmp_path / "it's.csv").write_text(text)
        lists = {role: [value] if isinstance(value, str) else value for role, value in roles.items()}
        chosen = {SETTING_OF_ROLE.get(role, role): "\n".join(values) for role, values in lists.items()}
        model = EstimateModel(source="file", upload=Upload("it's.csv", text.encode()), **chosen, **settings)
        report = model.views[model.view].output.compute()

        flags = [f"--{FLAG_OF_ROLE.get(role, role).replace('_', '-')}={each}" for role in lists for each in lists[role]]
        flags += ["--wide", *lists["wide"]] if "wide" in lists else []
        status, out, said = cli(words[0], "it's.csv", *flags, *words[1:])
        assert status == 0, said
        names = {"print": lambda *_: None}
        exec(report.code, names)
        assert names["found"].counted.figures() == report.counted.figures()
        assert repr(report.counted) in said
        return report, pd.read_csv(io.StringIO(out), dtype={"group": str}), names["found"]

    return run


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_each_group(three_ways, sample):
    settings = {"view": "groups", "order": "listed", "forest_method": "jeffreys", "confidence": 0.9}
    words = "interval", "--method", "jeffreys", "--confidence", "0.9"
    report, written, found = three_ways(sample.text, sample.roles, settings, words)
    right = [[group, *counts] for group, counts in sample.right.items()]
    for table in (report.table().rename(columns={"count": "successes"}), written, found.to_frame()):
        assert table[["group", "successes", "trials"]].to_numpy().tolist() == right
        assert_allclose(table[LIMITS], written[LIMITS])
    assert report.counted.cases == sum(trials for _, trials in sample.right.values())


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_two_groups(three_ways, sample):
    second, first = list(sample.right)[:2]
    settings = {"view": "two", "group1": first, "group2": second, "alternative": "less"}
    words = "contrast", "--groups", first, second, "--alternative", "less"
    report, written, found = three_ways(sample.text, sample.roles, settings, words)
    cells = (*sample.right[first], *sample.right[second])
    assert report.found.cells == found.cells == tuple(written.iloc[0, 2:6]) == cells
    for table in (report.table().query("reported"), found.to_frame()):
        assert_allclose(table[[*LIMITS, "p_value"]], written[[*LIMITS, "p_value"]])


@pytest.mark.parametrize(("text", "roles"), PAIRS.values(), ids=PAIRS)
def test_pairs(three_ways, text, roles):
    roles = {"answer": text.split(",")[0], **roles}
    settings = {"view": "two", "design": "paired"}
    report, written, found = three_ways(text, roles, settings, ("contrast", "--paired"))
    assert report.found.cells == found.cells == tuple(written.iloc[0, 2:6]) == PAIRED_CELLS
    assert_allclose(report.table().query("reported").p_value, written.p_value)
    assert report.counted.figures()["Pairs counted"] == "20"


def assert_right_for_the_design(table, is_counted, success="yes", **how):
    """Against the library's functions for a row of each case."""
    answers = CASES.cured.where(is_counted)
    right = pe.survey_interval(answers, success=success, **{role: CASES[name] for role, name in DESIGN.items()}, **how)
    plain = pe.interval((answers == success).sum(), answers.count(), "wilson", right.confidence, right.alternative)
    assert_allclose(table[LIMITS].astype(float), [right.estimate, right.lower, right.upper])
    assert_allclose(table.design_effect, right.design_effect)
    assert_allclose([table.plain_lower, table.plain_upper], [plain.lower, plain.upper])
    assert_allclose(table.sum_of_weights, CASES.w[answers.notna()].sum())


@pytest.mark.parametrize(("frame", "roles"), DESIGNED.values(), ids=DESIGNED)
def test_each_group_of_a_design(three_ways, frame, roles):
    settings = {"view": "groups", "order": "listed", "design_method": "logit"}
    roles = {"group": "arm", **roles, **DESIGN}
    report, written, found = three_ways(frame.to_csv(index=False), roles, settings, ("interval", "--method", "logit"))
    for table in (report.table(), written, found.to_frame()):
        assert table.group.tolist() == ["A", "B"]
        for _, row in table.iterrows():
            assert_right_for_the_design(row, CASES.arm == row.group, method="logit")
    answered = CASES.dropna()
    assert report.reference == pytest.approx(answered.w[answered.cured == "yes"].sum() / answered.w.sum())
    assert report.counted.design.startswith("in 10 clusters and 2 strata, with weights that sum to")


@pytest.mark.parametrize(("frame", "roles"), DESIGNED.values(), ids=DESIGNED)
def test_one_proportion_of_a_design(three_ways, frame, roles):
    text = frame.drop(columns="arm").to_csv(index=False)
    words = "interval", "--alternative", "less"
    report, written, found = three_ways(text, roles | DESIGN, {"alternative": "less", "by": "(none)"}, words)
    for table in (report.table(), written, found.to_frame()):
        assert_right_for_the_design(table.iloc[0], CASES.cured.notna(), alternative="less")
    assert report.caption == found.sentence


def test_the_categories_of_a_design(three_ways):
    text = CASES.replace({"cured": {"yes": "cured", "no": "ill"}}).drop(columns="arm").to_csv(index=False)
    settings = {"view": "groups", "order": "listed", "forest_method": "goodman"}
    report, written, found = three_ways(text, {"answer": "cured", **DESIGN}, settings, ("interval",))
    for table in (report.table(), written, found.to_frame()):
        for answer, (_, row) in zip(["yes", "no"], table.iterrows(), strict=True):
            assert_right_for_the_design(row, CASES.cured.notna(), answer)
    assert report.notes[0].startswith("Goodman is for independent cases. With this design, Korn-Graubard is used.")
