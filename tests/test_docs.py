"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import dashboards
import propest as pe
from dashboards.lessons import OWN_LESSONS, load_lessons
from propest.cli import main
from propest.intervals.registry import METHODS

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXTS[name], re.DOTALL | re.MULTILINE)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "assets" / "examples", tmp_path / "examples"))


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "python")])
def test_the_python_examples_run(name):
    names = {}
    exec("".join(blocks(name, "python")), names)
    assert len(names) > 1


@pytest.mark.parametrize("line", "".join(blocks("library.md", "sh")).splitlines())
def test_the_commands_run(line, capsys):
    _, *arguments = shlex.split(line)
    assert not main(arguments)
    assert capsys.readouterr().out or Path(arguments[-1]).read_text()


def test_the_example_lesson_loads(monkeypatch):
    Path("mine.toml").write_text(*blocks("dashboard.md", "toml"))
    monkeypatch.setenv(OWN_LESSONS, "mine.toml")
    assert load_lessons()["rare-events"].query["trials"] == "200"


@pytest.mark.parametrize("link", re.findall(r"`\?([^`]+)`", TEXTS["paper.md"]))
def test_each_of_the_papers_figures_has_a_link_that_opens(link):
    query = dict(parse_qsl(link))
    query = load_lessons()[query["lesson"]].query if "lesson" in query else query
    name = query.pop("page")
    small = {"compare": {"runs": 20}, "prior": {"most_trials": 12, "zone_trials": 4}}.get(name, {})
    assert dashboards.page(name, **query | small).section.output.result.caption


@pytest.mark.parametrize("name", PAGES)
def test_links_between_pages_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", TEXTS[name]):
        path = PAGES[name].parent / (target or name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", TEXTS[path.name], re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_public_function_and_method_is_in_the_manual():
    functions = [f"pe.{name}(" for name in pe.__all__ if name.islower()]
    assert [each for each in (*functions, *(f"`{name}`" for name in METHODS)) if each not in TEXTS["library.md"]] == []
