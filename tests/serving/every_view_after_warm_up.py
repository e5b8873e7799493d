"""Prints each kernel that some view needs and the warm-up has not run. With "all", it tries every option too."""

import asyncio
import sys

import param
from numba.core.dispatcher import Dispatcher

from dashboards.pages import PAGES, page_type
from dashboards.serving import warm_up
from propest.models.core import links
from tests.models.small import SMALL


def signatures():
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("propest.")]
    kernels = [each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)]
    return {f"{kernel.__module__}.{kernel.__name__}{types}" for kernel in kernels for types in kernel.signatures}


def other_options(model, output):
    for name in set(output.settings) & set(links.linked_names(model)) - {"view"}:
        parameter = model.parameter(name)
        if isinstance(parameter, param.Selector):
            yield from ({name: option} for option in parameter.objects)
        elif isinstance(parameter, param.Boolean):
            yield {name: links.to_text(not parameter.default)}


if __name__ == "__main__":
    for page in PAGES:
        asyncio.run(warm_up.open_page(page))
    warm_up.run_every_kernel()
    warm = signatures()
    for page in PAGES:
        model = page_type(page).model_type()
        small = {name: text for name, text in SMALL.items() if name in model.settings}
        for key, view in model.views.items():
            for change in [{}, *(other_options(model, view.output) if "all" in sys.argv else ())]:
                links.apply_query(model, small | {"view": key} | change, afresh=True)
                view.output.active = True
                view.output.active = False
                for kernel in signatures() - warm:
                    print(page, key, change, kernel)
                    warm.add(kernel)
