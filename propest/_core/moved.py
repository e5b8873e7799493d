"""The modules that released pickles name, and where their classes are now."""

from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "propest.errors": "propest._core.errors",
    "propest.estimate": "propest._core.estimate",
    "propest.io.histogram": "propest.histograms.histogram",
    "propest.prior.curve": "propest.prior_curves.curve",
    "propest.prior.zones": "propest.prior_curves.zones",
    "propest.smoothing.calibration": "propest.smoothing.bands.calibration",
    "propest.smoothing.settings": "propest.smoothing.goofy.settings",
    "propest.tabulation": "propest._core.tabulation",
}


class MovedModules:
    """An entry of ``sys.meta_path``. It gives each old name an empty module, which hands on to the new one."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None  # type: ignore[arg-type]  # It is a loader too.

    def create_module(self, spec: ModuleSpec) -> None:
        """None asks for an ordinary module."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(getattr, import_module(_MOVED[module.__name__]))
