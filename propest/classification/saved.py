"""The file of a classifier: its format, its version, a checksum, and the fitted state."""

import hashlib
import json
import os
from pathlib import Path
from typing import Self

from propest._core import formats, limits
from propest._core.errors import InputError
from propest._core.pickling import Picklable
from propest.classification.saved_labels import Json

FORMAT = "propest-classifier"
VERSION = 1

# Some editors put it at the start of a file.
_BYTE_ORDER_MARK = "\ufeff"
# What a file can raise that has a true checksum, but was written by another program.
_MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


class Saveable(Picklable):
    """Gives `Classifier` its file. The state's module is imported late, since it lists `Classifier` in its schema."""

    def to_json(self) -> str:
        """The classifier as JSON, from which `from_json` rebuilds one that predicts identically.

        Returns
        -------
        str
            A document of the format "propest-classifier".

        Examples
        --------
        >>> import json
        >>> import propest as pe
        >>> classifier = pe.fit_classifier(list("aaabbbba"), [0, 0, 0, 0, 1, 1, 1, 1])
        >>> json.loads(classifier.to_json())["format"]
        'propest-classifier'
        """
        from propest.classification.saved_state import write_state

        state = write_state(self)
        document = {"format": FORMAT, "version": VERSION, "checksum": checksum(state), "state": state}
        text = json.dumps(document, separators=(",", ":"), allow_nan=False) + "\n"
        if len(text) > limits.FILE_BYTES:
            raise InputError(
                f"The classifier takes {len(text) // 10**6} MB, and a file over {limits.FILE_BYTES // 10**6} MB "
                "could not be loaded again. Fit it with fewer features or bins."
            )
        return text

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the classifier to a JSON file, which `load` reads.

        Parameters
        ----------
        path : str or path
            A file that is there already is replaced.

        Examples
        --------
        >>> import propest as pe
        >>> penguins = pe.load_example("penguins")
        >>> pe.fit_classifier(penguins[["body_mass_g"]], penguins.sex).save("sex.json")
        >>> pe.Classifier.load("sex.json").predict([3000]).label.tolist()
        ['female']
        """
        text = self.to_json()
        try:
            Path(path).write_text(text, encoding="utf-8")
        except OSError as error:
            raise InputError(f"Cannot write {os.fspath(path)}: {error.strerror}.", "path") from None

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a file that `save` wrote. Nothing in the file is run.

        Parameters
        ----------
        path : str or path
            A file that is damaged, of another format or of a later version raises `InputError`.

        Returns
        -------
        Classifier
            It predicts exactly as the one that was saved.

        Examples
        --------
        >>> import propest as pe
        >>> pe.fit_classifier(list("aaabbbba"), [0, 0, 0, 0, 1, 1, 1, 1]).save("letters.json")
        >>> pe.Classifier.load("letters.json").classes
        (0, 1)
        """
        return cls.from_json(formats.read_small_file(path, limits.FILE_BYTES))

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Rebuild a classifier from what `to_json` returned.

        Parameters
        ----------
        text : str or bytes
            Text that is damaged, of another format or of a later version raises `InputError`.

        Returns
        -------
        Classifier
            It predicts exactly as the one that was saved.

        Examples
        --------
        >>> import propest as pe
        >>> text = pe.fit_classifier(list("aaabbbba"), [0, 0, 0, 0, 1, 1, 1, 1]).to_json()
        >>> pe.Classifier.from_json(text).classes
        (0, 1)
        """
        from propest.classification.saved_state import read_state

        if not isinstance(text, str | bytes):
            raise InputError(f"text must be JSON; got a {type(text).__name__}. Classifier.load reads a file.", "text")
        if isinstance(text, str):
            text = text.removeprefix(_BYTE_ORDER_MARK)
        saved = formats.parse(text, FORMAT, VERSION, limits.FILE_BYTES)
        try:
            if saved.get("checksum") != checksum(saved.get("state")):
                raise ValueError("its checksum does not match, so it has changed since it was saved")
            classifier = read_state(saved["state"])
            if not isinstance(classifier, cls):
                raise ValueError("it holds no classifier")
        except _MALFORMED as error:
            raise InputError(f"This {FORMAT} file is damaged: {str(error).rstrip('.')}.") from None
        return classifier


def checksum(state: Json) -> str:
    """A changed digit is still valid JSON, and would predict wrongly. Spacing and the order of keys do not count."""
    canonical = json.dumps(state, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()
