"""Past a limit the refusal must come before the work, so each case runs under a cap on memory and on time."""

import subprocess
import sys
import zipfile

import pytest

SCRIPT = """
import resource, sys
import propest as pe
from propest.models.classify.model import ClassifyModel
from propest.models.core import links
from propest.models.compare.model import CompareModel
from propest.models.denoise.model import DenoiseModel

def page(model, output, **query):
    if problems := links.apply_query(model, query):
        raise pe.InputError(problems[0])
    getattr(model, output).compute()

DenoiseModel(view="series").series.compute()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (int(sum(resource.getrusage(resource.RUSAGE_SELF)[:2])) + 20,) * 2)
for case in sys.argv[1:]:
    try:
        eval(case)
        print("accepted")
    except pe.InputError as error:
        print(error)
"""
CASES = {
    "pe.read_table('large.csv')": "limit of 200 MB",
    "pe.read_table('bomb.xlsx')": "limit of 200 MB",
    "pe.read_table('wide.csv')": "limit is 2,000",
    "pe.histogram([1, 2], 10**9)": "limit of 10,000",
    "pe.denoise([1] * 10_001)": "limit of 10,000",
    "pe.smooth(range(1000), l_max=10**7)": "limit of 500",
    "pe.coverage(10**13, 0.5)": "limit of 1,000,000,000,000",
    "pe.coverage(10**7, 0.5, 'discrete')": "limit of 20,000",
    "pe.prior_curve(10**9)": "limit of 100,000",
    "page(DenoiseModel(), 'fit', bins='1e9')": "limit of 10,000",
    "page(DenoiseModel(), 'fit', trials='1e30')": "limit of 1,000,000,000,000",
    "page(DenoiseModel(), 'fit', bins='10000', l_max='500', band='bootstrap')": "limit of 10 s",
    "page(DenoiseModel(), 'series', points='1000000', l_max='500', cycles='10')": "limit of 10 s",
    "page(ClassifyModel(), 'decisions', method='tuned', folds='20')": "limit of 10 s",
    "page(CompareModel(), 'comparison', runs='100000000')": "limit of 1,500 s",
    "page(CompareModel(), 'comparison', sizes='9 ' * 5000)": "limit of 32",
    "page(CompareModel(), 'settings_map', bins='10000')": "limit of 1,500 s",
    "page(CompareModel(), 'calibration', runs='1000000')": "limit of 1,500 s",
}


@pytest.mark.skipif(sys.platform != "linux", reason="The caps on memory and time need Linux.")
def test_each_refusal_is_quick_and_names_its_limit(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(3_000_000_000)
    with (
        zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as bomb,
        bomb.open("sheet.xml", "w") as sheet,
    ):
        for _ in range(250):
            sheet.write(b" " * 1_000_000)
    (tmp_path / "wide.csv").write_text(("1," * 5000 + "1\n") * 3)
    done = subprocess.run([sys.executable, "-c", SCRIPT, *CASES], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for (case, limit), message in zip(CASES.items(), done.stdout.splitlines(), strict=True):
        assert limit in message, case
