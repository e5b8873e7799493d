"""Every view of every page, without a browser."""

import json
import re

import numpy as np
import panel as pn
import param
import pytest

import dashboards
import propest as pe
from dashboards.pages import PAGES, page_type, view_keys
from propest.io.export import to_csv
from propest.models.core import links
from propest.models.core.loading import Upload
from propest.models.denoise.model import DenoiseModel
from tests.models.small import SMALL

VIEWS = [(page, view) for page in PAGES for view in view_keys(page)]
# Two lines of a caption that is 1,000 pixels wide. Estimate's are sentences for a report, with their sources.
LONGEST_CAPTION = 250
WORDS_FOR = {"S/N": "signal-to-noise", "Z =": "caution", "σ̂": "standard error", "W_T": "end weight", "GOOFY": "paper's"}
JARGON = re.compile(r"ξ|P_o|N_eq|\bpdfs?\b|Eq\.|RMS|\(s\)")


def opened(page, **query):
    known = page_type(page).model_type().settings
    return dashboards.page(page, **{name: text for name, text in (SMALL | query).items() if name in known})


def test_a_page_for_a_notebook_names_a_bad_setting():
    with pytest.raises(pe.InputError, match="trials=lots"):
        dashboards.page("coverage", trials="lots")


@pytest.mark.parametrize(("page", "view"), VIEWS)
def test_a_view_displays_as_in_a_notebook_with_a_table_and_code_that_runs(page, view, capsys):
    shown = opened(page, view=view)
    result = shown.section.output.result
    assert shown.section.output.error is None
    assert to_csv(result.table()).count("\n") > 1
    assert "text/html" in shown._repr_mimebundle_()[0]
    assert isinstance(pn.panel(shown.section), pn.Column)
    capsys.readouterr()
    exec(result.code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize(("page", "view"), VIEWS)
def test_a_caption_is_short_and_has_words_for_its_symbols(page, view):
    caption = opened(page, view=view).section.output.result.caption
    assert page == "estimate" or len(caption) <= LONGEST_CAPTION
    assert JARGON.findall(caption) == []
    assert [symbol for symbol, words in WORDS_FOR.items() if symbol in caption and words not in caption] == []


@pytest.mark.parametrize("page", PAGES)
def test_no_control_speaks_in_jargon(page):
    """A label may end in its symbol."""
    model = page_type(page).model_type()
    for parameter in map(model.parameter, model.settings):
        if parameter.name != "view":
            words = [parameter.label.removesuffix(" ξ"), parameter.doc or "", *getattr(parameter, "names", ())]
            assert JARGON.findall(" ".join(words)) == [], parameter.name


def extremes(parameter):
    if isinstance(parameter, param.ListSelector):
        return ["", "~".join(list(parameter.objects)[-2:])]
    if isinstance(parameter, param.Selector):
        return list(parameter.objects)[-1:]
    if isinstance(parameter, param.Boolean):
        return [links.to_text(not parameter.default)]
    if isinstance(parameter, param.Range):
        return ["0~1e-9", "0.999~1"]
    if isinstance(parameter, param.Number):
        low, high = parameter.bounds or (-1e9, 1e9)
        return [str(low), str(high)] if all(parameter.inclusive_bounds) and high <= 1000 else [str(max(low, 1e-3))]
    return ["", "nonsense", "0 0"]


@pytest.mark.parametrize(("page", "view"), [each for each in VIEWS if each[1] not in ("table", "calibration")])
def test_no_setting_at_its_extremes_causes_a_fault(page, view, caplog):
    shown = opened(page, view=view)
    usual = links.to_query(shown.model)
    for name in set(shown.section.output.settings) & set(usual):
        for text in extremes(shown.model.parameter(name)):
            links.apply_query(shown.model, usual | {name: text})
            assert not caplog.records, (name, text, caplog.text)


@pytest.mark.parametrize("page", PAGES)
def test_settings_survive_a_link_and_a_file(page):
    model, again = opened(page, seed="77").model, page_type(page).model_type()
    current, saved = links.from_file(links.to_file(page, {page: model}), PAGES)
    assert links.apply_query(again, saved[current]) == []
    assert links.to_query(again) == links.to_query(model)


def test_a_version_1_file_still_opens_and_others_are_named():
    saved = {"format": "propest-settings", "version": 1, "page": "denoise", "pages": {"denoise": {"l_max": "21"}}}
    assert links.from_file(json.dumps(saved), PAGES) == ("denoise", {"denoise": {"l_max": "21"}})
    for change, message in (({"version": 9}, "version 9"), ({"pages": [1]}, "damaged"), ({"page": "x"}, "page 'x'")):
        with pytest.raises(pe.InputError, match=message):
            links.from_file(json.dumps(saved | change), PAGES)


def test_a_bad_value_is_named_and_the_others_apply():
    model = DenoiseModel()
    problems = links.apply_query(model, {"trials": "many", "upload": "data.csv", "scheduler": "x", "bins": "40"})
    assert [problem.split("=")[0] for problem in problems] == ["Ignored trials", "Ignored upload", "Ignored scheduler"]
    assert model.bins == 40


def test_the_code_reproduces_an_uploads_curve(tmp_path, monkeypatch):
    content = "a;b\n" + "".join(
        f"{k};{value:.3f}\n".replace(".", ",") for k, value in enumerate(np.sqrt(np.arange(200)))
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "it's.csv").write_text(content)
    model, names = DenoiseModel(bins=30, l_max=15, low=0.0), {}
    model.update({"source": "file", "upload": Upload("it's.csv", content.encode())})
    exec(model.fit.compute().code, names)
    np.testing.assert_array_equal(names["result"].upper, model.fit.compute().curve.upper)
