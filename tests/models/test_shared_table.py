import pytest

from propest.models.classify.model import ClassifyModel
from propest.models.core.loading import Upload
from propest.models.core.shared_table import SharedTable
from propest.models.core.table_source import TableSource
from propest.models.denoise.model import DenoiseModel
from propest.models.estimate.model import EstimateModel

FILE = Upload("prices.csv", b"shop;price\na;1,250\nb;2,500\na;3,125\n")


@pytest.fixture
def pages():
    shared, denoise, classify = SharedTable(), DenoiseModel(), ClassifyModel(label="sex")
    shared.join(denoise.part(TableSource))
    shared.join(classify.part(TableSource))
    return shared, denoise, classify


def test_a_file_reaches_open_and_later_pages_and_is_read_once(pages):
    shared, denoise, classify = pages
    assert shared.link == {}
    denoise.change("upload", FILE)
    denoise.change("decimal", "comma")
    estimate = EstimateModel()
    shared.join(estimate.part(TableSource))
    for model in (classify, estimate):
        assert (model.source, model.decimal) == ("file", "comma")
        assert model.loaded.compute().table is denoise.loaded.compute().table
    assert classify.label == ""
    assert (shared.link["source"], shared.link["decimal"]) == ("file", "comma")


def test_a_page_that_was_turned_to_an_example_stays_there_until_other_data_come(pages):
    _, denoise, classify = pages
    denoise.change("upload", FILE)
    denoise.change("decimal", "comma")
    classify.change("source", "penguins")
    assert (denoise.source, denoise.decimal) == ("file", "comma")
    denoise.change("header", 1)
    assert (classify.source, classify.header) == ("penguins", None)
    denoise.change("source", "pasted")
    denoise.change("pasted", "x\n1\n2")
    assert (classify.source, classify.pasted) == ("pasted", "x\n1\n2")
