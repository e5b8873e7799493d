"""Anytime limits on the Estimate page and in the commands."""

import io

import pandas as pd
import pytest

import propest as pe
from propest.cli import main
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.estimate.model import EstimateModel

METHOD = pe.Anytime(planned=500)


def opened(**settings):
    model = EstimateModel(planned=500, **settings)
    output = model.views[model.view].output
    output.active = True
    return model, output


def test_one_proportion_lists_it_only_when_it_is_chosen_and_gives_it_no_rank():
    model, output = opened(successes=30, trials=100)
    assert "planned" in model.unused_settings()
    assert set(output.result.table().method) == set(BINOMIAL_METHODS)

    model.method = "anytime"
    assert "planned" not in model.unused_settings()
    assert output.result.table().upper.iloc[-1] == pe.interval(30, 100, METHOD).upper
    assert "Anytime (Robbins, 1970)" in output.result.caption


def test_two_groups_give_every_measure_and_both_shares_by_it():
    model, output = opened(successes1=60, trials1=400, successes2=30, trials2=400, contrast_method="anytime")
    assert "planned" not in model.unused_settings()
    table = output.result.table()
    reported = table[table.reported]
    assert reported.lower.tolist() == [pe.contrast(60, 400, 30, 400, each, METHOD).lower for each in reported.measure]
    assert output.result.found.shares.upper.tolist() == pe.interval([60, 30], 400, METHOD).upper.tolist()
    assert output.result.map is None

    model.design = "paired"
    assert "no form for pairs" in str(output.error)


@pytest.mark.parametrize(("view", "setting"), [("one", "method"), ("two", "contrast_method")])
def test_a_design_sets_it_aside_with_a_warning(view, setting):
    _, output = opened(view=view, strata_column="education", **{setting: "anytime"})
    assert "valid for one look only" in " ".join(output.result.notes)


@pytest.mark.parametrize("words", ["interval 30 100", "contrast 60 400 30 400"])
def test_the_commands_take_it_with_a_planned_size(words, capsys):
    command, *counts = words.split()
    main([*words.split(), "--method", "anytime", "--planned", "500"])
    printed = capsys.readouterr()
    expected = getattr(pe, command)(*map(int, counts), method=METHOD)
    assert pd.read_csv(io.StringIO(printed.out)).upper[0] == pytest.approx(expected.upper, rel=1e-5)
    assert "times as wide" in printed.err


@pytest.mark.parametrize(
    ("flags", "words"), [("--method anytime", "needs --planned"), ("--planned 9", "is for --method")]
)
def test_neither_flag_comes_alone(flags, words, capsys):
    assert main(["interval", "3", "20", *flags.split()])
    assert words in capsys.readouterr().err
