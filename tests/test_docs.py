"""The manual's examples run, its figures and labels are the product's, its links lead somewhere, and it builds."""

import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats import proportion

import dashboards
import propest as pe
from dashboards.lessons import OWN_LESSONS, load_lessons
from dashboards.pages import PAGES, page_type
from docs import lists
from propest._core import bibliography
from propest.cli import main
from propest.contrasts.registry import MEASURES, methods_for
from propest.intervals.registry import METHODS
from propest.simulation.pdfs import PDFS
from propest.smoothing.registry import DENOISERS

ROOT = Path(__file__).parents[1]
MANUAL = [path for path in sorted((ROOT / "docs").rglob("*.md")) if "_build" not in path.relative_to(ROOT).parts]
PATHS = [ROOT / "README.md", *MANUAL]
TEXTS = {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in PATHS}
TUTORIALS = [name for name in TEXTS if name.startswith("docs/tutorials/")]
GUIDES = [name for name in TEXTS if name.startswith("docs/how-to/")]
PUBLIC_NAMES = [*pe.__all__, "ScikitClassifier", *(f"analyses.{name}" for name in pe.analyses.__all__)]

FENCE = re.compile(r"^```(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
DASHBOARD_LINK = r"`\?([^`]+)`"
NUMBER = r"\d+(?:[.,]\d+)*"


def blocks(name, language):
    return [code for found, code in FENCE.findall(TEXTS[name]) if found == language]


def prose(name):
    return FENCE.sub("", TEXTS[name])


def commands(name):
    return [line for line in "".join(blocks(name, "sh")).splitlines() if line.startswith("propest ")]


def caption_at(link):
    query = dict(parse_qsl(link))
    query = load_lessons()[query["lesson"]].query if "lesson" in query else query
    name = query.pop("page")
    small = {"compare": {"runs": 20}, "prior": {"most_trials": 12, "zone_trials": 4}}.get(name, {})
    return dashboards.page(name, **query | small).section.output.result.caption


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "assets" / "examples", tmp_path / "examples"))


@pytest.mark.parametrize("name", [name for name in TEXTS if blocks(name, "python")])
def test_the_python_examples_run_and_print_what_the_page_shows(name, capsys):
    """A block of text is the output of the Python just before it."""
    names = {}
    printed = None
    for language, code in FENCE.findall(TEXTS[name]):
        if language == "text" and printed is not None:
            assert printed.split() == code.split()
        printed = None
        if language == "python":
            exec(code, names)
            printed = capsys.readouterr().out
    assert len(names) > 1


@pytest.mark.parametrize("name", [name for name in TEXTS if commands(name)])
def test_the_commands_run(name, capsys):
    for line in commands(name):
        _, *arguments = shlex.split(line, comments=True)
        assert not main(arguments), line
        assert capsys.readouterr().out or Path(arguments[-1]).read_text(), line


@pytest.mark.parametrize("name", TUTORIALS)
def test_a_tutorial_quotes_the_figures_of_the_dashboard(name):
    """Each quotation follows the link whose caption it quotes."""
    steps, _ = prose(name).split("## The sentence for a report")
    _, *parts = re.split(DASHBOARD_LINK, steps)
    assert parts
    for link, after in zip(parts[::2], parts[1::2], strict=True):
        quoted = re.findall(NUMBER, " ".join(re.findall(r"^> (.*)", after, re.MULTILINE)))
        assert quoted, link
        assert set(quoted) <= set(re.findall(NUMBER, caption_at(link))), link


@pytest.mark.parametrize("name", TUTORIALS)
def test_a_tutorials_report_has_only_figures_that_were_checked(name):
    steps, report = TEXTS[name].split("## The sentence for a report")
    checked = [*blocks(name, "text"), *re.findall(r"^> (.*)", steps, re.MULTILINE)]
    reported = re.findall(NUMBER, " ".join(re.findall(r"^> (.*)", report, re.MULTILINE)))
    assert reported
    assert set(reported) <= set(re.findall(NUMBER, " ".join(checked)))


@pytest.mark.parametrize(
    "link", sorted({link for name in TEXTS.keys() - TUTORIALS for link in re.findall(DASHBOARD_LINK, prose(name))})
)
def test_each_link_to_the_dashboard_opens(link):
    assert caption_at(link)


def test_the_words_in_bold_are_labels_in_the_dashboard():
    sources = [path for folder in ("dashboards", "propest") for path in (ROOT / folder).rglob("*.py")]
    sources += (ROOT / "dashboards").rglob("*.js")
    source = "".join(path.read_text(encoding="utf-8") for path in sources)
    bold = [words for name in TUTORIALS + GUIDES for words in re.findall(r"\*\*([^*]+)\*\*", prose(name))]
    labels = {" ".join(words.split()) for words in bold}
    assert labels
    assert sorted(label for label in labels if f'"{label}"' not in source) == []


@pytest.mark.parametrize("page", PAGES)
def test_every_view_is_in_a_guide(page):
    guides = " ".join(" ".join(TEXTS[name].split()) for name in GUIDES)
    views = [view.title for view in page_type(page).model_type.view_types]
    assert [label for label in views if f"**{label}**" not in guides] == []


def test_the_example_lesson_loads(monkeypatch):
    Path("mine.toml").write_text(*blocks("docs/how-to/teaching.md", "toml"), encoding="utf-8")
    monkeypatch.setenv(OWN_LESSONS, "mine.toml")
    lesson = load_lessons()["rare-events"]
    assert [lesson.settings_after(step)["trials"] for step in range(3)] == ["20", "200", "200"]


def anchors(name):
    headings = re.findall(r"^#+ (.*)", prose(name), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", TEXTS)
def test_links_between_pages_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose(name)):
        path = Path(os.path.normpath((ROOT / name).parent / target)) if target else ROOT / name
        assert path.exists(), target
        if anchor:
            assert anchor in anchors(path.relative_to(ROOT).as_posix()), target


def test_every_public_function_has_an_example_in_a_guide():
    code = "".join(block for name in GUIDES for block in blocks(name, "python"))
    functions = [name for name in pe.__all__ if inspect.isfunction(getattr(pe, name))]
    assert [name for name in functions if f"pe.{name}(" not in code] == []


def test_the_reference_lists_every_public_name_and_method():
    assert [name for name in PUBLIC_NAMES if f"`{name.split('.')[-1]}`" not in TEXTS["docs/reference/api.md"]] == []
    contrasts = [name for measure in MEASURES for paired in (False, True) for name in methods_for(measure, paired)]
    listed = lists.filled(TEXTS["docs/reference/method-names.md"])
    assert [name for name in (*METHODS, *contrasts, *DENOISERS, *PDFS) if f"| `{name}` |" not in listed] == []
    assert "| `odds-ratio` | `exact` | Exact conditional | McNemar's exact test | Clopper and Pearson, 1934 |" in listed


def test_a_method_that_a_page_explains_exists_and_has_the_source_of_its_entry():
    contrasts = [each for m in MEASURES for paired in (False, True) for each in methods_for(m, paired).values()]
    for page, entries in [("intervals", METHODS.values()), ("two-groups", contrasts)]:
        rows = re.findall(r"^\| `([\w-]+)` \|.*\| (.*, \d{4}\w?) \|$", TEXTS[f"docs/methods/{page}.md"], re.MULTILINE)
        assert len(rows) > 15
        assert set(rows) <= {(entry.name, entry.source) for entry in entries}


def test_the_site_builds_without_a_warning_and_needs_no_network(tmp_path):
    site = tmp_path / "site"
    command = [sys.executable, "-m", "sphinx", "--fail-on-warning", "--quiet", ROOT / "docs", site]
    build = subprocess.run(command, capture_output=True, text=True)
    assert build.returncode == 0, build.stderr

    reference = (site / "reference" / "api.html").read_text(encoding="utf-8")
    documented = [*(f"propest.{name}" for name in PUBLIC_NAMES), "propest.Calibration.load", "dashboards.page"]
    assert [name for name in documented if f'id="{name}"' not in reference] == []

    pages = {path.stem: path.read_text(encoding="utf-8") for path in site.rglob("*.html")}
    assert [name for name in METHODS if f">{name}<" not in pages["method-names"]] == []
    assert [work for work in bibliography.works().values() if work.title not in pages["sources"]] == []
    assert "sources.html#blaker-2000" in pages["api"]
    assert "sources.html#durbin-and-koopman-2012" in pages["denoising"]
    cited = set(re.findall(r'sources\.html#([\w-]+\d{4}\w?)"', "".join(pages.values())))
    assert [anchor for anchor in cited if f'id="{anchor}"' not in pages["sources"]] == []

    loads_from_afar = re.compile(r"""(\bsrc=|<link [^>]*href=|url\(|@import )["']?(https?:)?//""")
    files = [*site.rglob("*.html"), *site.rglob("*.css")]
    assert [path.name for path in files if loads_from_afar.search(path.read_text(encoding="utf-8"))] == []


CALLS = re.findall(
    r"^\| (\w+) \| `(.*?)` \| `(.*?)` \|(.*)\|$", TEXTS["docs/reference/other-packages.md"], re.MULTILINE
)
PYTHON_CALLS = [row[1:] for row in CALLS if row[0] in ("statsmodels", "SciPy")]
PEERS = vars(proportion) | vars(stats.contingency) | {"binomtest": stats.binomtest, "pe": pe}
ORDINARY = [
    {"x": 3, "n": 20, "x1": 56, "n1": 70, "x2": 48, "n2": 80, "counts": [56, 72, 73, 59, 62, 87, 58]},
    {"x": 81, "n": 263, "x1": 16, "n1": 60, "x2": 25, "n2": 55, "counts": [91, 49, 37, 43]},
]
NO_SUCCESSES = ORDINARY[0] | {"x": 0, "x1": 0, "counts": [7, 0, 3, 12]}
# For the opening words of a remark in the table, counts at which the two sides part.
DIFFERING = {
    "Where the test accepts": {"x": 1, "n": 30},
    "Ours stays within": {"x1": 19, "n1": 20, "x2": 0, "n2": 10},
}


def both_limits(theirs, ours, case):
    our_result = eval(ours, PEERS | case)
    with np.errstate(invalid="ignore"):  # statsmodels divides 0 by 0 on its way to an odds ratio's limits.
        their_result = eval(theirs, PEERS | case)
    if hasattr(their_result, "low"):
        their_result = their_result.low, their_result.high
    return np.asarray(their_result, float), np.transpose([our_result.lower, our_result.upper])


@pytest.mark.parametrize(("theirs", "ours", "difference"), PYTHON_CALLS, ids=[row[0] for row in PYTHON_CALLS])
def test_a_call_of_statsmodels_or_scipy_gives_our_limits(theirs, ours, difference):
    tolerance = 0.03 if "second decimal" in difference else 1e-6
    cases = ORDINARY if difference.strip() else [*ORDINARY, NO_SUCCESSES]
    for case in cases:
        their_limits, our_limits = both_limits(theirs, ours, case)
        assert our_limits == pytest.approx(their_limits, abs=tolerance)


@pytest.mark.parametrize("remark", DIFFERING)
def test_the_limits_differ_where_the_table_says_so(remark):
    rows = [row for row in PYTHON_CALLS if remark in row[2]]
    assert rows
    for theirs, ours, _ in rows:
        their_limits, our_limits = both_limits(theirs, ours, DIFFERING[remark])
        assert our_limits != pytest.approx(their_limits, abs=1e-3)


def test_our_side_of_each_r_row_runs():
    calls = [ours for package, _, ours, _ in CALLS if package in ("binom", "DescTools", "PropCIs", "stats", "survey")]
    assert len(calls) + len(PYTHON_CALLS) == TEXTS["docs/reference/other-packages.md"].count("| `pe.")
    columns = {"y": [1, 0, 1, 1], "w": [1, 2, 3, 1], "s": [1, 1, 2, 2], "ids": [1, 2, 1, 2]}
    columns |= {"xs": [5, 12, 20], "ns": [40, 40, 40], "score": [0, 1, 2]}
    for call in calls:
        found = eval(call, ORDINARY[0] | columns | {"pe": pe, "p": 0.3, "a": 20, "b": 12, "c": 2, "d": 16})
        found = getattr(found, "pairs", found)
        assert 0 < found < 1 if isinstance(found, float) else np.all(found.lower < found.upper), call
