"""Learn from the labelled rows of one file, and label the rows of another."""

import os
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

from propest._core.errors import InputError
from propest._core.labels import listed
from propest._core.notes import Note, distinct, has_kind, prefixed
from propest.classification.classifier import Classifier
from propest.commands import arguments, output

if TYPE_CHECKING:
    import pandas as pd

    from propest.analyses import LabelledCases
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
    try:
        if options.model:
            classifier = Classifier.load(options.model)
            output.print_notes(prefixed("When the classifier was fitted: ", classifier.notes))
            _label(classifier, _read(options.file, options), options.groups, options)
        else:
            _learn(options)
    except InputError as error:
        # The analyses call the column of --groups by another name.
        raise InputError(str(error), "groups" if error.argument == "samples" else error.argument) from None


def _learn(options: Namespace) -> None:
    from propest import analyses
    from propest.analyses.classifying.folds import TooFewToHoldOutError
    from propest.analyses.classifying.labelled import EVERY_COLUMN, MIXED_SAMPLES

    table = _read(options.file, options)
    new_table = None if options.new is None else _read(options.new, options)
    features = options.features or EVERY_COLUMN
    training = analyses.labelled_cases(table, label=options.label, features=features, samples=options.groups)
    if options.tailor and has_kind(training.notes, MIXED_SAMPLES):
        mixed = "Some samples have rows with different labels"
        raise InputError(f"{mixed}, so there are no whole samples to tailor to.", "tailor")

    p_crit = 0.5 if options.p_crit is None else options.p_crit
    classifier = training.fit(p_crit=p_crit, dependence=options.dependence or "allow")
    notes = distinct(training.notes, [f"The features are {listed(classifier.features)}."], classifier.notes)
    output.print_account(replace(training, notes=notes))
    if options.save:
        classifier.save(options.save)
        output.print_notes([f"The classifier is saved in {options.save}."])

    if new_table is not None:
        _label(classifier, new_table, None if training.groups is None else options.groups, options)
        return
    try:
        results = _held_out(training, classifier, options)
    except TooFewToHoldOutError as error:
        if options.out or not options.save:
            raise
        output.print_notes([str(error)])  # The saved classifier is what was asked for.
        return
    _write(table, results, options)


def _held_out(training: "LabelledCases", whole: Classifier, options: Namespace) -> "pd.DataFrame":
    """Each row's result."""
    import pandas as pd

    from propest._core.progress import finish
    from propest.analyses.classifying.folds import Folds, Recipe
    from propest.commands.classify_results import record_notes, results_by_row

    folds = _FOLDS if options.folds is None else options.folds
    fits = finish(Folds(training, Recipe(dependence=whole.dependence), folds, options.seed or 0).fitting())
    samples = None if training.groups is None else training.samples
    parts = []
    for rows, prediction in fits.of_every_row(whole, options.z, options.tailor):
        parts.append(results_by_row(prediction, None if samples is None else samples.iloc[rows]).set_axis(rows))
    results = pd.concat(parts).sort_index()

    output.print_notes(record_notes(results, training.labels, samples, "held-out"))
    if unlabelled := training.labels.isna().sum():
        output.print_notes([f"The {unlabelled:,} row(s) without a label are classified too."])
    return results


def _label(classifier: Classifier, table: "Table", samples: str | None, options: Namespace) -> None:
    """Label the rows of a table that the classifier has not seen."""
    from propest import analyses
    from propest.commands.classify_results import decided_note, record_notes, results_by_row, true_labels

    found = analyses.classify(
        table,
        classifier,
        features=options.features if options.model else None,
        samples=samples,
        z=options.z,
        p_crit=options.p_crit,
        tailor=options.tailor,
    )
    results = results_by_row(found.prediction, found.samples)
    output.print_account(replace(found, notes=(*found.notes, decided_note(results, found.samples))))

    # The new cases need no labels, but those that they have are a test.
    if options.label is not None and (options.model or table.heading(options.label) in table.columns):
        labels = true_labels(table, options.label, classifier.classes)
        output.print_notes(record_notes(results, labels, found.samples, "labelled"))
    _write(table, results, options)


def _write(table: "Table", results: "pd.DataFrame", options: Namespace) -> None:
    from propest.analyses.added_columns import with_added_columns
    from propest.analyses.classifying.columns import class_labels

    rows = with_added_columns(table, next(iter(table.columns)), {})
    for name in (options.label, options.groups):
        if name is not None and table.heading(name) in table.columns and table.is_settled(name):
            spelled, _ = class_labels(table, name, "label")
            if spelled.dtype.kind == "O":
                rows[table.heading(name)] = spelled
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
    output.print_table(rows, options.out)


def _read(path: str, options: Namespace) -> "Table":
    """Where there are two files, a message says which it is about."""
    source = "" if options.new is None else f"{'Standard input' if path == '-' else path}: "
    try:
        table = arguments.read_file(Namespace(**vars(options) | {"file": path}))
    except InputError as error:
        raise InputError(f"{source}{error}", error.argument) from None
    return replace(table, notes=tuple(_about(source, note) for note in table.all_notes()))


def _about(source: str, note: str) -> str:
    return Note(source + note, note.level, note.kind) if isinstance(note, Note) else source + note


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
