"""One entry in the registry is all that a new interval needs. Selectors are built at import, hence a new process."""

import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
CHECKS = ROOT / "tests" / "intervals" / "planted_checks.py"
_FOR_EACH_METHOD = re.compile(r"parametrize\(.*BINOMIAL_METHODS")
SHARED = [path for path in (ROOT / "tests").glob("*/test_*.py") if _FOR_EACH_METHOD.search(path.read_text("utf-8"))]


def test_the_manuals_example_reaches_every_part_and_passes_the_tests_of_all_methods():
    planted = ["-p", "tests.intervals.planted_interval", "-p", "no:cacheprovider", "-k", "hoeffding", "-rp"]
    command = [sys.executable, "-m", "pytest", *planted, CHECKS, *SHARED]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    for path in [CHECKS, *SHARED]:
        assert f"PASSED {path.relative_to(ROOT).as_posix()}::" in done.stdout
    assert len(SHARED) >= 4
