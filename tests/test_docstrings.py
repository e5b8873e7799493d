"""Every public call is documented. The examples themselves run as doctests."""

import inspect
import re

import pytest

import propest as pe

PUBLIC = [getattr(module, name) for module in (pe, pe.analyses) for name in module.__all__]


@pytest.mark.parametrize("function", list(filter(inspect.isfunction, PUBLIC)), ids=lambda function: function.__name__)
def test_a_public_function_documents_its_arguments_its_result_and_an_example(function):
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(function), flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    headings = re.findall(r"^(\S.*?)(?: :.*)?$", sections["Parameters"], re.MULTILINE)
    documented = {argument.lstrip("*") for heading in headings for argument in heading.split(", ")}
    assert documented == set(inspect.signature(function).parameters)
    assert sections["Returns"].strip()
    assert f".{function.__name__}(" in sections["Examples"]
