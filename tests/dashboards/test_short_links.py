import base64
import io

import numpy as np
import pytest
import segno
from PIL import Image

from dashboards import short_links
from dashboards.address import to_share
from dashboards.pages import PAGES, page_type
from propest.models.core import links


def query_of(page, **settings):
    return {"page": page, "v": "1"} | links.to_query(page_type(page).model_type(**settings))


def opened(query):
    settings = short_links.in_full(query)
    model = page_type(settings.pop("page")).model_type()
    assert links.apply_query(model, settings) == []
    return links.to_query(model)


def test_the_baseline_holds_every_setting():
    assert short_links.with_new_settings(short_links.baseline()) == short_links.baseline(), (
        "Run python -m dashboards.short_links"
    )


@pytest.mark.parametrize("page", PAGES)
def test_a_short_link_opens_every_setting_as_it_was(page):
    query = query_of(page, view=page_type(page).model_type.view_types[-1].key)
    short = short_links.shortened(query)
    assert len(links.as_search(short)) < 80
    assert {"page": page, "v": "1"} | opened(short) == query


def test_a_link_that_was_handed_out_outlives_a_change_of_default(monkeypatch):
    handed_out = links.from_search("?page=coverage&trials=77&short=1")
    assert short_links.shortened(query_of("coverage", trials=77)) == handed_out
    model_type = page_type("coverage").model_type
    monkeypatch.setattr(type(model_type().settings["confidence"]).param.confidence, "default", 0.5)
    assert model_type().confidence == 0.5
    assert (opened(handed_out)["trials"], opened(handed_out)["confidence"]) == ("77", "0.95")


def test_what_is_shared_says_where_it_will_not_work():
    shared = to_share("https://stats.example.org/app", query_of("coverage", trials=77) | {"theme": "dark"})
    assert (shared["link"], shared["advice"]) == ("https://stats.example.org/app?page=coverage&trials=77&short=1", "")
    image = Image.open(io.BytesIO(base64.b64decode(shared["qr"].partition(",")[2])))
    is_dark = np.array(image.convert("L"))[::8, ::8] == 0
    np.testing.assert_array_equal(is_dark, list(segno.make_qr(shared["link"]).matrix_iter()))

    local = to_share("http://localhost:5006/", query_of("denoise", source="file", column="x" * 3000))
    assert local["qr"] == ""
    assert all(words in local["advice"] for words in ("not your data", "only on this computer", "too long"))
