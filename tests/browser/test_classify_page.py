import numpy as np
import pandas as pd

import propest as pe


def test_the_penguins_from_their_decisions_to_new_cases(visit):
    visitor = visit("page=classify")
    visitor.sees("Of 333 held-out cases")
    assert visitor.chosen("label") == ["sex"]
    visitor.sees("11 rows with no label", "facts")
    visitor.type("z", 0)
    visitor.sees("333 are clear enough to decide at caution Z = 0, with 33 wrong")
    visitor.type("z", 2)
    visitor.sees("283 are clear enough to decide at caution Z = 2, with 12 wrong. The probabilities promised 13.1")
    table = visitor.table().query("histograms != 'raw'")
    decided = table[table.decided]
    visitor.sees_drawn("made", "x", [(decided.label != decided.true_label).sum()])
    assert visitor.crushed_plots() == 0

    visitor.sees("Decided", "why")
    least_sure = (table.probability - 0.5).abs().idxmin()
    visitor.click_plot("Withheld", table.probability.rank()[least_sure], table.probability[least_sure])
    visitor.sees("Withheld", "why")
    visitor.sees("is not 2σ clear of 0.5", "why")

    withheld = visitor.drawn("Withheld").size
    visitor.drag("z", 120)
    visitor.eventually(lambda: visitor.drawn("Withheld").size > withheld)
    promised = visitor.drawn("promised", "x")[0]
    visitor.control("ignore_dependence").locator("input").click()
    visitor.eventually(lambda: visitor.drawn("promised", "x")[0] != promised)

    visitor.choose("label", "species")
    visitor.sees("Of 344 held-out cases")
    visitor.choose("among", "Two classes")
    visitor.sees("Of 220 held-out cases")
    visitor.choose("second", "(all the rest)")
    visitor.sees("Of 344 held-out cases")
    visitor.eventually(lambda: set(visitor.table().true_label) == {"Adelie", "not Adelie"})
    visitor.press("Cost of caution")
    visitor.sees("raw histograms decide")
    visitor.press("Class densities")
    visitor.sees("bill_length_mm separates them best")
    visitor.eventually(lambda: abs(visitor.drawn("class0").sum() - 1) < 1e-9)

    visitor.press("New cases")
    visitor.sees("Choose a file of new cases")
    new = pe.load_example("penguins").iloc[[0, 200]].drop(columns="species")
    visitor.upload("new.csv", new.to_csv(index=False), "unlabelled")
    visitor.sees("Of 2 cases in new.csv")
    predictions = pd.read_csv(visitor.download("Download predictions"))
    assert predictions.label.tolist() == ["Adelie", "not Adelie"]
    classifier = pe.Classifier.load(visitor.download("Download classifier"))
    np.testing.assert_allclose(classifier.predict(new).probability, predictions.probability)

    visitor.press("Decisions")
    visitor.choose("samples", "island")
    visitor.sees("different labels", "warning")
    visitor.choose("samples", "(each row on its own)")
    visitor.eventually(lambda: "different labels" not in visitor.texts("warning"))

    # Scores are held out, so noise scores as chance.
    rng = np.random.default_rng(0)
    noise = pd.DataFrame(rng.normal(size=(120, 12))).add_prefix("f").assign(kind=rng.permutation(["a", "b"] * 60))
    visitor.upload("noise.csv", noise.to_csv(index=False))
    visitor.sees("Of 120 held-out cases")
    assert visitor.chosen("label") == ["kind"]
    table = visitor.table().query("histograms != 'raw'")
    assert 0.35 < (table.label == table.true_label).mean() < 0.65
