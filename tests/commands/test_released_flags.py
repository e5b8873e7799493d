"""What could be typed for a release can still be typed, for both commands."""

import json
import runpy
from argparse import SUPPRESS
from pathlib import Path

import pytest

from dashboards.serving import server
from propest import cli as command_line

RELEASED = json.loads((Path(__file__).parents[1] / "data" / "released_flags.json").read_text())
NEEDED = {
    "propest interval": ["3", "20"],
    "propest contrast": ["a.csv"],
    "propest denoise": ["a.csv"],
    "propest smooth": ["a.csv", "--y", "y"],
    "propest classify": ["a.csv"],
}
GOALS = ("--width", "--bound", "--power")


def parser_of(command):
    if command == "propest-dashboard":
        return server._parser()
    whole = command_line._parser()
    return whole if command == "propest" else whole._subparsers._group_actions[0].choices[command.split()[1]]


def short_forms(flag, flags):
    """argparse takes each start of a flag that starts no other."""
    starts = (flag[:length] for length in range(3, len(flag)))
    return [flag, *(start for start in starts if sum(other.startswith(start) for other in flags) == 1)]


def outcome(parser, typed, flag, capsys):
    action = parser._option_string_actions[flag]
    count = 1 if action.nargs in (None, "+") else action.nargs
    values = [next(iter(action.choices or ["1"]))] * count
    needed = ["--width", "1"] if parser.prog == "propest plan" and flag not in GOALS else NEEDED.get(parser.prog, [])
    if action.default != SUPPRESS:
        return parser.parse_args([*needed, typed, *values])
    with pytest.raises(SystemExit, match="0"):
        parser.parse_args([typed])
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("release", "command"), [(release, each) for release in RELEASED for each in RELEASED[release]]
)
@pytest.mark.parametrize("has_rivals", [False, True], ids=["today", "with-later-flags"])
def test_every_short_form_of_a_released_flag_keeps_its_meaning(release, command, has_rivals, capsys):
    parser = parser_of(command)
    flags = RELEASED[release][command].split()
    if has_rivals and command != "propest":
        for flag in flags:
            parser.add_argument(f"{flag}-later")
    for flag in flags:
        meant = outcome(parser, flag, flag, capsys)
        for typed in short_forms(flag, flags):
            assert outcome(parser, typed, flag, capsys) == meant, typed


@pytest.mark.parametrize("command", ["propest-dashboard", *(f"propest {name}" for name in command_line.COMMANDS)])
def test_no_new_flag_is_the_short_form_of_a_released_one(command):
    """The released meaning would hide it, so it needs another name."""
    releases = [commands.get(command, "").split() for commands in RELEASED.values()]
    taken = {typed for flags in releases for flag in flags for typed in short_forms(flag, flags)}
    new = set(parser_of(command)._option_string_actions).difference(*releases)
    assert sorted(new & taken) == []


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("denoise a.csv --weigh", {"weigh": True, "weights": None}),
        ("denoise a.csv --weigh student", {"weigh": False, "weights": "student"}),
        ("denoise --weigh student a.csv", {"weigh": False, "weights": "student", "file": "a.csv"}),
        ("denoise a.csv --weigh=student", {"weigh": False, "weights": "student"}),
        ("denoise --weigh student", {"weigh": True, "file": "student"}),
        ("denoise a.csv --weigh --wei student", {"weigh": True, "weights": "student"}),
        ("denoise --bins 5 -- --we", {"file": "--we", "bins": 5}),
        ("denoise a.csv --col=--we --freq n", {"column": "--we", "frequency": "n"}),
        ("interval 3 --method wald 20", {"file": "3", "trials": 20, "method": "wald"}),
        ("interval --c 0.9 3 --m wald -- 20", {"file": "3", "trials": 20, "confidence": 0.9}),
        ("interval - --success a --success b --b site", {"success": ["a", "b"], "group_column": "site"}),
        ("contrast 1 --missing x 2 --paired 3 --method all 4", {"data": ["1", "2", "3", "4"], "missing": ["x"]}),
        ("classify a.csv --features x y --label z b.csv", {"file": "a.csv", "new": "b.csv", "features": ["x", "y"]}),
    ],
)
def test_options_stand_anywhere_and_the_other_arguments_settle_a_word_with_two_meanings(line, meant):
    options = vars(command_line._parser().parse_args(line.split()))
    assert {name: options[name] for name in meant} == meant


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("interval 3 --method wald 20 40", "unrecognized arguments: 40"),
        ("denoise a.csv --weigh nonsense", "unrecognized arguments: nonsense"),
        ("denoise a.csv --s x", "ambiguous option: --s"),
        ("smooth --y a", "required: file"),
    ],
)
def test_a_refusal_is_given_once_and_names_its_cause(line, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        command_line.main(line.split())
    said = capsys.readouterr().err
    assert cause in said
    assert said.count("error:") == 1


@pytest.mark.parametrize("module", ["dashboards.server", "dashboards.serving.server"])
def test_the_app_of_each_release_reaches_the_server(module, tmp_path, monkeypatch, capsys):
    app = tmp_path / "app.py"
    app.write_text(f"from {module} import main\nfrom dashboards.shell import create_dashboard\nmain()\n")
    monkeypatch.setattr("sys.argv", ["app.py", "--no", "--p", "0"])
    with pytest.raises(SystemExit, match="2"):
        runpy.run_path(str(app))
    assert "a port is a number from 1 to 65535" in capsys.readouterr().err
