import numpy as np
import pandas as pd


def test_the_penguins_and_one_class_against_the_rest(visit):
    visitor = visit("page=classify")
    visitor.sees("Of 220 held-out cases")
    undecided = visitor.drawn("Undecided").size
    visitor.drag("z", 120)
    visitor.eventually(lambda: visitor.drawn("Undecided").size > undecided)
    visitor.choose("second", "(all the rest)")
    visitor.sees("Of 344 held-out cases")
    assert set(visitor.table().true_label) == {"Adelie", "not Adelie"}
    visitor.press("Class densities")
    visitor.sees("bill_length_mm separates them best")
    visitor.eventually(lambda: abs(visitor.drawn("class0").sum() - 1) < 1e-9)


def test_scores_are_held_out_so_noise_scores_as_chance(visit):
    rng, visitor = np.random.default_rng(0), visit("page=classify")
    noise = pd.DataFrame(rng.normal(size=(120, 12))).add_prefix("f").assign(kind=rng.permutation(["a", "b"] * 60))
    visitor.upload("noise.csv", noise.to_csv(index=False))
    visitor.sees("Of 120 held-out cases")
    table = visitor.table()
    assert (table.label == table.true_label).groupby(table.histograms).mean().max() < 0.65
