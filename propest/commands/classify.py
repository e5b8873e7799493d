"""Learn from the labelled rows of one file, and label the rows of another."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING

from propest._core.errors import InputError
from propest._core.labels import listed
from propest.classification.classifier import Classifier
from propest.commands import arguments, output

if TYPE_CHECKING:
    import pandas as pd

    from propest.io.table import Table

_FOLDS = 5
_EXACT_IN_A_FLOAT = 2**53


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", help="the labelled cases, or with --model those to label; - reads standard input")
    parser.add_argument("new", nargs="?", help="the cases to label; without them, each labelled case is held out")
    parser.add_argument("--label", metavar="NAME", help="the column of each case's class")
    parser.add_argument("--features", nargs="+", metavar="NAME", help="default: all the other columns")
    parser.add_argument("--groups", metavar="NAME", help="the column of each row's sample, which is classified whole")
    parser.add_argument("--tailor", action="store_true", help="weight the learning samples to match each new one")
    parser.add_argument("--z", type=float, default=2, help="how many sigma a decision needs; default: %(default)s")
    parser.add_argument("--p-crit", type=float, metavar="P", help="the threshold of probability; default: 0.5")
    parser.add_argument("--dependence", choices=("allow", "ignore"), help="between the features; default: allow")
    parser.add_argument("--folds", type=int, help=f"for the held-out results; default: {_FOLDS}")
    parser.add_argument("--seed", type=int, help="for the held-out results; default: 0")
    parser.add_argument("--save", metavar="FILE.json", help="save the classifier too")
    parser.add_argument("--model", metavar="FILE.json", help="use a saved classifier instead of learning one")
    arguments.add_out(parser, "FILE.csv")
    arguments.add_reading_flags(parser)


def run(options: Namespace) -> None:
    _check_flags(options)
    _check_targets(options)
    if options.model:
        classifier = Classifier.load(options.model)
        output.print_notes(f"When the classifier was fitted: {note}" for note in classifier.notes)
        _label(classifier, _read(options.file, options), options.groups, options)
    else:
        _learn(options)


def _learn(options: Namespace) -> None:
    from propest.commands.classify_learning import Learning, TooFewToHoldOutError

    table = _read(options.file, options)
    new_table = None if options.new is None else _read(options.new, options)
    labels = _column(table, options.label, "label")
    groups = None if options.groups is None else _column(table, options.groups, "groups")
    features = _columns(table, _feature_names(table, options))
    learning = Learning(features, labels, groups, options.dependence or "allow", options.p_crit)

    classifier = learning.fit()
    output.print_notes([f"The features are {listed(classifier.features)}.", *classifier.notes])
    if groups is not None and not learning.is_by_sample:
        mixed = "Some samples have rows with different labels"
        if options.tailor:
            raise InputError(f"{mixed}, so there are no whole samples to tailor to.", "tailor")
        output.print_notes([f"{mixed}, so each row is classified by itself. No fold splits a sample."])
    if options.save:
        classifier.save(options.save)
        output.print_notes([f"The classifier is saved in {options.save}."])

    if new_table is not None:
        _label(classifier, new_table, options.groups if learning.is_by_sample else None, options)
        return
    folds = _FOLDS if options.folds is None else options.folds
    try:
        results, notes = learning.held_out(classifier, folds, options.seed or 0, options.z, options.tailor)
    except TooFewToHoldOutError as error:
        if options.out or not options.save:
            raise
        output.print_notes([str(error)])  # The saved classifier is what was asked for.
        return
    output.print_notes(notes)
    _write(table, results, options.out)


def _label(classifier: Classifier, table: "Table", groups_name: str | None, options: Namespace) -> None:
    """Label the rows of a table that the classifier has not seen."""
    from propest.commands.classify_results import decided_note, record_notes, results_by_row

    if options.model and options.features:
        features = _columns(table, options.features)
    else:
        features = _fitted_columns(table, classifier)
    groups = None if groups_name is None else _column(table, groups_name, "groups")
    prediction = classifier.predict(features, options.z, p_crit=options.p_crit, groups=groups, tailor=options.tailor)
    results = results_by_row(prediction, groups)

    # The new cases need no labels, but those that they have are a test.
    has_labels = options.label is not None and (options.model or table.heading(options.label) in table.columns)
    output.print_notes([decided_note(results, groups)])
    if has_labels:
        output.print_notes(record_notes(results, _column(table, options.label, "label"), groups, "labelled"))
    _write(table, results, options.out)


def _write(table: "Table", results: "pd.DataFrame", path: str | None) -> None:
    from propest.io.added_columns import with_added_columns

    rows = with_added_columns(table, next(iter(table.columns)), {})
    for name in rows.select_dtypes("float"):
        numbers = rows[name].dropna()
        # A gap has made floats of whole numbers, which would be written as 181.0.
        if numbers.size < len(rows) and ((numbers.abs() < _EXACT_IN_A_FLOAT) & (numbers.round() == numbers)).all():
            rows[name] = rows[name].astype("Int64")
    for name in results:
        unused = str(name)
        while unused in rows:
            unused += "_new"
        rows[unused] = results[name]
    output.print_table(rows, path)


def _read(path: str, options: Namespace) -> "Table":
    """Where there are two files, a message says which it is about."""
    source = "" if options.new is None else f"{'Standard input' if path == '-' else path}: "
    try:
        table = arguments.read_file(Namespace(**vars(options) | {"file": path}))
    except InputError as error:
        raise InputError(f"{source}{error}", error.argument) from None
    output.print_notes(source + note for note in table.all_notes())
    return table


def _column(table: "Table", name: str, argument: str) -> "pd.Series":
    return table.column(name, argument).values


def _columns(table: "Table", names: Sequence[str]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame({table.heading(name): _column(table, name, "features") for name in names})


def _fitted_columns(table: "Table", classifier: Classifier) -> "pd.DataFrame":
    """The classifier's features, under its own names."""
    names = [str(name) for name in classifier.features]
    for name in names:
        if table.heading(name) not in table.columns:
            raise InputError(f"The cases to label have no column {name!r}. The features are {listed(names)}.")
    return _columns(table, names).set_axis(list(classifier.features), axis="columns")


def _feature_names(table: "Table", options: Namespace) -> list[str]:
    taken = [table.heading(name) for name in (options.label, options.groups) if name is not None]
    if options.features is None:
        return [name for name in table.columns if name not in taken]
    for name in options.features:
        if table.heading(name) in taken:
            raise InputError(f"The column {name!r} gives the labels or the samples, so it is no feature.", "features")
    return list(options.features)


def _check_flags(options: Namespace) -> None:
    if options.model and options.new is not None:
        raise InputError("With --model, give only the file to label.")
    if options.model and (options.save or options.dependence):
        raise InputError("--save and --dependence are for learning a classifier, and --model uses a saved one.")
    if not options.model and options.label is None:
        raise InputError("Name the column of classes with --label, or give a saved classifier with --model.")
    holds_out = not options.model and options.new is None
    if not holds_out and (options.folds is not None or options.seed is not None):
        raise InputError("--folds and --seed are for held-out results, which come from one labelled file alone.")
    if options.tailor and options.groups is None:
        raise InputError("--tailor is for whole samples. Name their column with --groups.")
    if options.file == options.new == "-":
        raise InputError("Only one of the two files can come from standard input.")


def _check_targets(options: Namespace) -> None:
    """Refuse before the work, and never write over a file that this command also uses."""
    used = {os.path.realpath(path) for path in (options.file, options.new, options.model) if path}
    for argument in ("save", "out"):
        path = getattr(options, argument)
        if path is None:
            continue
        if os.path.realpath(path) in used:
            raise InputError(f"Cannot write {path}: this command uses that file for something else.", argument)
        used.add(os.path.realpath(path))
        try:
            output.check_writable(path)
        except InputError as error:
            raise InputError(str(error), argument) from None
