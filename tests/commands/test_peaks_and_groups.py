import io

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import propest as pe
from propest.cli import main

BIRDS = pe.load_example("penguins")


@pytest.fixture
def run(capsys, tmp_path):
    BIRDS.to_csv(tmp_path / "birds.csv", index=False)

    def run(line):
        status = main(["denoise", str(tmp_path / "birds.csv"), "--column", "flipper_length_mm", *line.split()])
        out, err = capsys.readouterr()
        return (pd.read_csv(io.StringIO(out)) if status == 0 else None), err

    return run


def test_peaks_are_written_and_described(run):
    table, notes = run("--peaks")
    assert table.place.tolist() == [191, 214]
    assert "Two peaks are supported" in notes


def test_each_group_gets_its_peaks(run):
    table, notes = run("--peaks --by species")
    assert table.group.tolist() == ["Adelie", "Chinstrap", "Gentoo"]
    assert table.place.tolist() == pytest.approx([190, 196, 215], abs=3)
    assert "Gentoo: One peak" in notes


def test_the_difference_of_means_is_near_welchs(run):
    table, notes = run("--by species --groups Gentoo Chinstrap --summary")
    lengths = BIRDS.dropna(subset="flipper_length_mm").groupby("species").flipper_length_mm
    one, other = lengths.get_group("Gentoo"), lengths.get_group("Chinstrap")
    mean, median = table.tail(2).itertuples()
    assert (mean.estimate, median.estimate) == pytest.approx((one.mean() - other.mean(), one.median() - other.median()))
    assert (mean.lower, mean.upper) == pytest.approx(
        stats.ttest_ind(one, other, equal_var=False).confidence_interval(), abs=0.1
    )
    assert "'Gentoo' minus 'Chinstrap' is 21.4 in the mean (95% interval 19.3 to 23.5)" in notes


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--peaks --summary", "table of its own"),
        ("--groups a b", "--by"),
        ("--by species --weigh", "cannot go with"),
        ("--by species --l-max 9", "shape one curve"),
        ("--by species --groups Gentoo Emperor", "no curve for 'Emperor'"),
    ],
)
def test_flags_that_cannot_work_are_refused(run, line, words):
    table, error = run(line)
    assert table is None
    assert words in error


def test_dates_differ_by_a_duration():
    dates = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.r_[np.arange(41) + 10, np.arange(41)], "D")
    groups = pe.denoise_groups(dates, np.repeat(["late", "early"], 41))
    assert groups.summary("late", "early").estimate.iloc[[2, -1]].tolist() == [
        pd.Timestamp("2020-01-31"),
        pd.Timedelta(days=10),
    ]
    assert "'late' has mean 2020-01-31" in groups.describe("late", "early")
    assert "is 10.0 days in the mean" in groups.describe("late", "early")
