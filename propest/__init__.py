"""Estimate proportions from counts, and see how far each estimate can be trusted."""

import sys as _sys

import lazy_loader as _lazy_loader

from propest._core import moved as _moved
from propest._core import pickling as _pickling
from propest._core.plottable import Plottable as _Plottable
from propest.plots import figure_of as _figure_of

__version__ = "0.1.0"

# `__init__.pyi` lists the public names, so that a command or a page loads only the packages that it needs.
__getattr__, __dir__, _names = _lazy_loader.attach_stub(__name__, __file__)
# `import *` leaves out what needs pandas, and what needs an optional library.
__all__ = [name for name in _names if name not in ("analyses", "ScikitClassifier")]

_Plottable._figure_of = _figure_of

# Pickles name this function, and those of earlier releases name modules that have moved.
_restore = _pickling.restore
_sys.meta_path.append(_moved.MovedModules())
