import io
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest.analyses.classifying.folds import TooFewToHoldOutError
from propest.commands.classify_results import decided_note, record_notes

PENGUINS = pe.load_example("penguins")[["species", "island", "bill_length_mm", "flipper_length_mm"]]
TRAIN = PENGUINS.iloc[::2].reset_index(drop=True)
NEW = PENGUINS.iloc[1::6].drop(columns="species").reset_index(drop=True)
ADDED = ["predicted", "probability", "sigma", "decided", "reason"]


def specimens(seed, samples=16, cells=20):
    """Each specimen has a batch effect of its own, and its rows are scattered through the file."""
    rng = np.random.default_rng(seed)
    sample = rng.permutation(np.arange(samples * cells) // cells)
    size = rng.normal(2.0 * (sample % 2) + rng.normal(0, 0.3, samples)[sample]).round(3)
    return pd.DataFrame({"specimen": [f"s{each}" for each in sample], "size": size, "ill": sample % 2})


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """Run the command in a folder of files. It must succeed; return its table and its notes."""
    monkeypatch.chdir(tmp_path)
    for name, frame in {"train": TRAIN, "new": NEW, "cells": specimens(0), "more": specimens(1)}.items():
        frame.to_csv(f"{name}.csv", index=False)

    def run(line):
        status, out, err = cli("classify", *line.split())
        assert status == 0, err
        return pd.read_csv(io.StringIO(out)) if out else None, err

    return run


@pytest.mark.parametrize(
    ("flags", "columns", "fitting", "z"),
    [
        ("", list(NEW), {}, 2),
        ("--features Bill_length_mm --z 5 --p-crit 0.7", ["bill_length_mm"], {"p_crit": 0.7}, 5),
        ("--dependence ignore", list(NEW), {"dependence": "ignore"}, 2),
    ],
)
def test_the_new_rows_get_the_librarys_predictions(run, flags, columns, fitting, z):
    found, notes = run(f"train.csv new.csv --label species {flags}")
    expected = pe.fit_classifier(TRAIN[columns], TRAIN.species, **fitting).predict(NEW[columns], z)
    assert list(found) == [*NEW, *ADDED, "P(Adelie)", "P(Chinstrap)", "P(Gentoo)"]
    pd.testing.assert_frame_equal(found[list(NEW)], NEW, check_dtype=False)
    np.testing.assert_allclose(found.iloc[:, -3:], expected.probabilities, atol=1e-12)
    np.testing.assert_allclose(found.sigma, expected.sigma, atol=1e-12)
    assert (found.predicted.tolist(), found.decided.tolist()) == (expected.label.tolist(), expected.decided.tolist())
    assert f"{expected.decided.sum()} of {len(NEW)} cases are decided" in notes


def test_a_saved_classifier_labels_as_the_fresh_one_did(run):
    run("train.csv new.csv --label species --p-crit 0.8 --save model.json --out fresh.csv")
    run("new.csv --model model.json --out loaded.csv")
    assert Path("loaded.csv").read_text() == Path("fresh.csv").read_text()
    assert "Of 172 labelled cases" in run("train.csv --model model.json --label species")[1]


def test_a_classifier_from_python_with_unnamed_features_takes_them_in_order(run):
    numbers = ["bill_length_mm", "flipper_length_mm"]
    classifier = pe.fit_classifier(TRAIN[numbers].to_numpy(), TRAIN.species)
    classifier.save("model.json")
    found, _ = run("new.csv --model model.json --features bill_length_mm flipper_length_mm")
    assert found.predicted.tolist() == classifier.predict(NEW[numbers].to_numpy()).label.tolist()


def test_held_out_results_cannot_profit_from_memory(run):
    rng = np.random.default_rng(0)
    noise = pd.DataFrame(rng.normal(size=(120, 30))).add_prefix("x").assign(coin=np.arange(120) % 2)
    noise.to_csv("noise.csv", index=False)
    remembered, _ = run("noise.csv noise.csv --label coin --dependence ignore")
    found, notes = run("noise.csv --label coin --dependence ignore --folds 3")
    wrong = found.predicted != found.coin
    assert np.mean(remembered.predicted != found.coin) < 0.3
    assert 0.35 < wrong.mean() < 0.65
    promised = (1 - found.probability[found.decided]).sum()
    assert f"{wrong[found.decided].sum()} are wrong, where their probabilities promise {promised:.1f}" in notes
    assert f"If all must be decided, {wrong.sum()} are wrong" in notes


def test_rows_without_a_label_are_classified_but_not_judged(run):
    cells = specimens(0)
    cells.assign(ill=cells.ill.mask(cells.index < 20)).to_csv("gaps.csv", index=False)
    found, notes = run("gaps.csv --label ill --features size")
    assert "Of 300 held-out cases" in notes
    assert found.predicted.dtype == np.int64
    assert 0.75 < np.mean(found.predicted == cells.ill) < 0.9  # Two σ apart, the best possible is 0.83.
    np.testing.assert_allclose(found.probability, np.where(found.predicted, found["P(1)"], found["P(0)"]))


@pytest.mark.parametrize("tailor", [False, True])
def test_every_row_carries_the_result_of_its_sample(run, tailor):
    flags = "--groups specimen --tailor" if tailor else "--groups specimen"
    found, notes = run(f"cells.csv more.csv --label ill --save model.json {flags}")
    cells, more = specimens(0), specimens(1)
    classifier = pe.fit_classifier(cells[["size"]], cells.ill, groups=cells.specimen)
    expected = classifier.predict(more[["size"]], groups=more.specimen, tailor=tailor)
    by_name = dict(zip(expected.groups, expected.probability, strict=True))
    np.testing.assert_allclose(found["P(1)"], more.specimen.map(by_name))
    assert "Of 16 labelled samples" in notes
    pd.testing.assert_frame_equal(run(f"more.csv --model model.json {flags}")[0], found)


def test_whole_samples_are_held_out(run):
    found, notes = run("cells.csv --label ill --groups specimen")
    assert "Of 16 held-out samples" in notes
    assert (found.groupby("specimen").probability.nunique() == 1).all()
    # The classes' means are 0 and 2. One ill specimen lies nearer to 0, and must not be decided.
    assert (found.predicted == (found.groupby("specimen")["size"].transform("mean") > 1)).all()
    assert (found.predicted == found.ill)[found.decided].all()


def test_a_classifier_is_saved_even_if_a_class_is_too_small_to_hold_out(run):
    TRAIN.assign(species=TRAIN.species.mask(TRAIN.index == 0, "Emperor")).to_csv("rare.csv", index=False)
    _, notes = run("rare.csv --label species --save model.json")
    assert "'Emperor' has only 1 case(s)" in notes
    assert "Emperor" in pe.Classifier.load("model.json").classes


def test_whole_numbers_beside_a_gap_are_written_as_they_were(run):
    Path("gap.csv").write_text("name,flipper_length_mm\na,181\nb,\n")
    run("train.csv gap.csv --label species --features flipper_length_mm --out out.csv")
    assert Path("out.csv").read_text().splitlines()[1].startswith("a,181,Adelie,")


def test_samples_of_mixed_labels_are_classified_row_by_row(run):
    cells = specimens(0)
    cells.assign(ill=cells["size"] > 1).to_csv("mixed.csv", index=False)
    _, notes = run("mixed.csv --label ill --groups specimen")
    assert "each row is classified by itself" in notes
    assert "Of 320 held-out cases" in notes


def test_the_users_columns_stay_and_a_strange_case_is_withheld(run, monkeypatch):
    text = "probability;flipper_length_mm;bill_length_mm;island\n=1+1;-9;37,5;Dream\nb;9000;50,5;Biscoe\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    found, _ = run("train.csv - --label species --missing=-9")
    assert found.probability.tolist() == ["'=1+1", "b"]
    assert (found.predicted[0], found.decided[1]) == ("Adelie", False)
    assert 0.8 < found.probability_new[0] < 1
    assert "'flipper_length_mm' is 9000" in found.reason[1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("train.csv", "--label"),
        ("train.csv --label specie", "Did you mean 'species'"),
        ("train.csv --label species --features island Species", "so it is no feature"),
        ("train.csv cells.csv --label species", "no column 'island'"),
        ("train.csv absent.csv --label species", "Cannot read absent.csv"),
        ("train.csv --label species --tailor", "--groups"),
        ("train.csv --label species --folds 1", "(--folds)"),
        ("train.csv --label species --z -1", "(--z)"),
        ("train.csv --label species --out ./train.csv", "uses that file for something else"),
        ("train.csv --label species --save a.json --out a.json", "uses that file for something else"),
        ("train.csv --label species --save absent/a.json", "(--save)"),
        ("train.csv new.csv --label species --seed 1", "held-out results"),
        ("train.csv --label bill_length_mm", "the limit is 100 classes"),
        ("train.csv --label island --groups island", "only 1 sample(s)"),
        ("- - --label species", "Only one"),
        ("new.csv --model train.csv", "not a propest-classifier file"),
        ("train.csv new.csv --model a.json", "only the file to label"),
        ("new.csv --model a.json --dependence ignore", "--model uses a saved one"),
    ],
)
def test_a_refusal_names_its_cause(run, cli, line, message):
    status, out, err = cli("classify", *line.split())
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]


def test_the_closing_notes_count_cases_or_whole_samples():
    results = pd.DataFrame(
        {
            "predicted": list("aaabbb"),
            "probability": [0.9, 0.9, 0.9, 0.6, 0.7, 0.7],
            "decided": [True, True, True, False, True, True],
        }
    )
    labels, samples = pd.Series(list("aaaaaa")), pd.Series(list("xxxyzz"))
    assert decided_note(results, None).startswith("5 of 6 cases are decided. The others")
    assert decided_note(results, samples).startswith("2 of 3 samples are decided. The others")
    (note,) = record_notes(results, labels, samples, "new")
    assert re.findall(r"\d+(?:\.\d)?", note) == ["3", "2", "1", "0.4", "2"]


@pytest.mark.parametrize(("flags", "status"), [("", 2), ("--save m.json", 0), ("--save m.json --out o.csv", 2)])
def test_too_few_cases_to_hold_out_serve_only_to_save_a_classifier(cli, tmp_path, monkeypatch, flags, status):
    def refuse(*_):
        raise TooFewToHoldOutError("Too few.")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("propest.commands.classify._held_out", refuse)
    TRAIN.to_csv("train.csv", index=False)
    found, _, notes = cli("classify", "train.csv", "--label", "species", *flags.split())
    assert (found, "Too few." in notes) == (status, True)
