"""The code that a view shows must give the view's own numbers. Settings are off their defaults, so none can be lost."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from propest.intervals.registry import METHODS
from propest.models.classify.model import ClassifyModel
from propest.models.compare.model import CompareModel
from propest.models.core.loading import Upload
from propest.models.coverage.model import CoverageModel
from propest.models.denoise.model import DenoiseModel
from propest.models.estimate.model import EstimateModel
from propest.models.prior.model import PriorModel


def printed(code):
    """The last thing that each call of print is given, or the table among them."""
    found = []

    def keep(*values):
        found.append(next((each for each in values if isinstance(each, pd.DataFrame)), values[-1]))

    exec(code, {"print": keep})
    return found


def coverage_report(output, **more):
    settings = {"trials": 17, "most_trials": 9, "p": 0.3, "confidence": 0.9, "bins": 3, "alpha0": 0.7, "seed": 5}
    methods = {"method": "free-beta", "methods": ["wald", "free-normal"], "p_range": (0.1, 0.6), "runs": 50}
    return getattr(CoverageModel(**settings, **methods, **more), output).compute()


@pytest.mark.parametrize(
    ("output", "column"), [("against_trials", "coverage"), ("lengths", "length"), ("map", "coverage")]
)
def test_coverage_curves(output, column):
    report = coverage_report(output)
    assert_allclose(np.ravel(printed(report.code)), report.table()[column])


def test_coverage_against_p_at_the_points_that_the_page_draws():
    report = coverage_report("against_p")
    for place, (_, curve) in enumerate(report.table().groupby("method", sort=False)):
        code = re.sub(r"(?m)^p = .*", f"p = np.array({curve.p.tolist()})", report.code)
        assert_allclose(printed(code)[place], curve.coverage)


def test_coverage_summaries():
    report = coverage_report("summaries")
    figures = [[each.mean, each.minimum, each.mean_length] for each in printed(report.code)]
    assert_allclose(figures, report.table()[["Mean coverage", "Least coverage", "Mean length"]])


def test_why_this_coverage():
    report = coverage_report("why")
    assert_allclose(printed(report.code), report.table().query("covers").probability.sum())


def test_repeated_sampling():
    report = coverage_report("repeated", drawn=500)
    assert_allclose(printed(report.code), report.table().hit_rate.iloc[-1])


@pytest.mark.parametrize("counts", ["", "12 7 30"])
def test_calculator(counts):
    report = coverage_report("calculated", counts=counts)
    (result,) = printed(report.code)
    rows = report.table().set_index("method").loc[[METHODS[result.method].label]]
    assert_allclose(result.to_frame()[["lower", "upper"]], rows[["lower", "upper"]])


def test_discrete_posterior():
    report = coverage_report("discrete")
    (result,) = printed(report.code)
    assert_allclose([result.lower[0], result.upper[0]], [report.figures.lower[0], report.figures.upper[0]])


def test_whole_histogram():
    report = coverage_report("whole")
    assert_allclose(np.ravel([each.coverage for each in printed(report.code)]), report.table().coverage)


STUDY = {"runs": 20, "bins": 20, "seed": 5, "confidence": 0.9, "sizes": "30 90", "trials": 50}
SEARCH = {"trials": 12, "most_trials": 8, "zone_trials": 3, "zones": 4, "confidence": 0.9, "bins": 3, "rounds": 2}
SMOOTHING = {"confidence": 0.9, "bins": 30, "seed": 5, "weights": "normal", "benchmark": "local"}


@pytest.mark.parametrize(
    ("kind", "output", "settings"),
    [
        (PriorModel, "position", SEARCH | {"optimizer": "newton", "start": 0.9}),
        (PriorModel, "curve", SEARCH),
        (PriorModel, "zone_map", SEARCH),
        (CompareModel, "comparison", STUDY),
        (CompareModel, "cell", STUDY),
        (CompareModel, "table_s1", STUDY | {"runs": 2}),
        (CompareModel, "calibration", STUDY),
        (DenoiseModel, "fit", SMOOTHING | {"l_min": 4, "l_max": 9, "start": "discrete", "band": "published"}),
        (DenoiseModel, "fit", SMOOTHING | {"source": "penguins", "log": True, "simultaneous": True, "curves": "goofy"}),
        (DenoiseModel, "fit", SMOOTHING | {"curves": "tuned", "pdf": "beta", "low": 0.1}),
        (ClassifyModel, "densities", {"method": "goofy", "bins": 20, "second": "(all the rest)"}),
    ],
)
def test_a_printed_table(kind, output, settings):
    report = getattr(kind(**settings), output).compute()
    (result,) = printed(report.code)
    frame = result if isinstance(result, pd.DataFrame) else result.to_frame()
    ours = [name for name in report.table() if not name.startswith("paper_")]
    assert_frame_equal(frame[ours], report.table()[ours])


def test_the_map_of_settings():
    report = CompareModel(**STUDY).settings_map.compute()
    assert_allclose(printed(report.code)[0].to_frame().sn, report.table().sn)


def test_both_curves():
    report = DenoiseModel(curves="both", **SMOOTHING).fit.compute()
    assert_allclose(
        np.transpose([each.upper for each in printed(report.code)]), report.table()[["upper", "auto_upper"]]
    )


@pytest.mark.parametrize("source", ["pdf", "sunspots", "penguins"])
def test_a_series(source):
    report = DenoiseModel(source=source, l_min=4, l_max=9, cycles=3, noise=0.3, **SMOOTHING).series.compute()
    assert_allclose(printed(report.code)[0], report.table().smooth)


@pytest.mark.parametrize("nothing", [{"counts": "0 0"}, {"successes": 0, "trials": 0}])
def test_the_calculators_code_names_a_method_that_takes_the_counts(nothing):
    report = CoverageModel(**nothing).calculated.compute()
    (shown,) = printed(report.code)
    assert_allclose(shown.upper, report.results[0].upper)


def test_a_series_with_infinite_values_and_names_in_another_case(tmp_path, monkeypatch):
    content = "t,v\n" + "".join(f"{k},{k % 7}\n" for k in range(30)) + "inf,1\n31,-inf\n"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(content)
    report = DenoiseModel(source="file", upload=Upload("a.csv", content.encode()), x="T", y="V").series.compute()
    assert_allclose(printed(report.code)[0], report.table().smooth)


@pytest.mark.parametrize(
    ("model_type", "view", "columns", "others"),
    [
        (DenoiseModel, "histogram", {"column": "size"}, {"curves": "auto"}),
        (DenoiseModel, "groups", {"column": "size", "by": "before"}, {}),
        (ClassifyModel, "new", {"label": "before", "features": "size\nbefore"}, {"method": "goofy"}),
        (ClassifyModel, "densities", {"label": "before", "samples": "batch"}, {"method": "goofy"}),
        (EstimateModel, "groups", {"column": "before", "by": "after"}, {}),
        (EstimateModel, "two", {"column": "before", "second_column": "after"}, {"design": "paired"}),
    ],
)
def test_a_column_named_in_another_case_gives_the_same_code(model_type, view, columns, others):
    rows = [f"{k * 37 % 101 / 10},{'ny'[k % 2]},{'ny'[k % 3 > 0]},b{k % 8}" for k in range(80)]
    data = {"source": "pasted", "pasted": "\n".join(["size,before,after,batch", *rows])}
    shouted = {name: heading.upper() for name, heading in columns.items()}
    exact, other = (
        model_type(view=view, **data, **names, **others).views[view].output.compute() for names in (columns, shouted)
    )
    assert other.code == exact.code
