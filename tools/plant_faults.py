"""Plant one-token faults, one at a time, and count those that the tests notice.

    python tools/plant_faults.py --seed 7 [--count 40] [--within TEXT]... [--quick]
    python tools/plant_faults.py --listed

It works on a copy of the checkout, without the mirror. A fault is tried on its module's tests in
tests/known, then on the rest of its subject's. Tests that compare the committed outputs with a
rebuild are never among them: they would notice any change, and prove nothing.
"""

import os
import shutil
import signal
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

import click
import yaml
from fault_sites import ROOT, Fault, draw

# Imported once, before each run of the tests is forked from this process.
LIBRARIES = (
    "duckdb", "hypothesis", "matplotlib.figure", "numba", "pandas", "pandera.pandas", "pytest",
    "scipy.optimize", "scipy.signal", "scipy.stats", "shapely",
)  # fmt: skip
OTHER_TESTS = {
    "sql": ["catalogue", "magnitudes", "release/test_diff.py", "selection", "formats"],
    "catalogue": ["catalogue", "test_calibration.py"],
    "study": ["hazard"],
    "places": ["test_places.py", "selection"],
    "single": ["test_calendars.py", "location", "seismicity"],
}
SECONDS_FOR_A_TEST = 150
MOST_BYTES = 8 * 2**30


class Watch:
    """A pytest plug-in that writes down the running test, and stops one that does not end."""

    def __init__(self, record: Path, seconds: int) -> None:
        self.record, self.seconds = record, seconds

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.record.write_text(nodeid, encoding="utf-8")
        signal.alarm(self.seconds)


def failing_test(copy: Path, tests: tuple[str, ...], seconds: int, compiled: str) -> str | None:
    """The first of the tests that fails, or None. `compiled` names Numba's cache."""
    record = copy / "running"
    record.write_text(tests[0], encoding="utf-8")
    if not (child := os.fork()):
        import resource

        import pytest
        from numba.core.config import reload_config

        os.chdir(copy)
        # Chromium, which some other tests start, reserves far more memory than it uses.
        if tests[0].startswith("tests/known"):
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
        os.environ.update(PYTHONPATH=str(copy / "src"), POTRES_MIRROR="", NUMBA_CACHE_DIR=compiled)
        reload_config()
        sys.path.insert(0, str(copy / "src"))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        signal.alarm(SECONDS_FOR_A_TEST)
        options = ["-x", "--tb=no", "--assert=plain", f"--basetemp={copy.parent / 'tmp'}"]
        os._exit(int(pytest.main([*options, *tests], plugins=[Watch(record, seconds)])))
    is_passed = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 0
    return None if is_passed else record.read_text(encoding="utf-8")


def tests_of(copy: Path, path: str, quick: bool) -> list[tuple[str, ...]]:
    """The groups of tests to try, the likeliest and quickest first."""
    first, *rest = Path(path).with_suffix("").parts[2:]
    subject, name = (first, "_".join(rest)) if rest else ("single", first)
    if path.endswith(".sql"):
        subject, name = "sql", first
    known = sorted(copy.glob(f"tests/known/{subject}/test_*.py"))
    own = [file for file in known if file.stem.startswith(f"test_{name}")]
    groups = [own, [file for file in known if file not in own]]
    if quick:
        groups = [own or known]
    else:
        groups += [[copy / "tests" / name] for name in OTHER_TESTS.get(subject, [subject])]
    return [tuple(str(file.relative_to(copy)) for file in group) for group in groups if group]


def _write(path: Path, text: str, stamp: os.stat_result | None = None) -> None:
    path.write_text(text, encoding="utf-8")
    if stamp:
        os.utime(path, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    # Python tells a changed file by its size and its second, and a fault may change neither.
    for stale in path.parent.glob(f"__pycache__/{path.stem}.*.pyc"):
        stale.unlink()


@cache
def passes_when_sound(copy: Path, test: str) -> bool:
    return failing_test(copy, (test,), SECONDS_FOR_A_TEST, "") is None


def catcher(copy: Path, fault: Fault, quick: bool) -> str | None:
    """The test that notices the fault, or None."""
    path = copy / fault.path
    sound, stamp = path.read_text(encoding="utf-8"), path.stat()
    # Numba does not notice a change in a function that another file's function calls.
    compiled = tempfile.mkdtemp(dir=copy.parent) if "numba" in sound else ""
    _write(path, fault.planted_in(sound))
    seconds = SECONDS_FOR_A_TEST // 3 if quick else SECONDS_FOR_A_TEST
    tried = (failing_test(copy, t, seconds, compiled) for t in tests_of(copy, fault.path, quick))
    test = next(filter(None, tried), None)
    _write(path, sound, stamp)
    if test and not passes_when_sound(copy, test.partition("::")[0] if quick else test):
        sys.exit(f"{test} or its file fails without a fault, so it would seem to catch any.")
    return test


def listed_faults() -> list[Fault]:
    faults = []
    for pattern, old, new in yaml.safe_load((ROOT / "tools/planted_faults.yaml").read_bytes()):
        [path] = [*ROOT.glob(f"src/**/{pattern}"), *ROOT.glob(f"pipelines/sql/**/{pattern}")]
        if (offset := path.read_text(encoding="utf-8").find(old)) < 0:
            sys.exit(f"{pattern} no longer holds {old!r}. Mend planted_faults.yaml.")
        faults.append(Fault(path.relative_to(ROOT).as_posix(), offset, old, new))
    return faults


@click.command()
@click.option("--seed", type=int, default=0, help="The seed of the draw.")
@click.option("--count", default=40, help="How many faults to draw.")
@click.option("--within", multiple=True, help="Draw from the files whose path holds this text.")
@click.option("--listed", is_flag=True, help="Plant the faults of planted_faults.yaml instead.")
@click.option("--only", multiple=True, type=int, help="Plant only the fault of this number.")
@click.option("--quick", is_flag=True, help="Run only the module's own tests in tests/known.")
def main(
    seed: int, count: int, within: tuple[str, ...], listed: bool, only: tuple[int, ...], quick: bool
) -> None:
    faults = listed_faults() if listed else draw(seed, count, within)
    chosen = {n: fault for n, fault in enumerate(faults, 1) if n in only or not only}
    with tempfile.TemporaryDirectory() as folder:
        skipped = shutil.ignore_patterns(".*", "build", "dist")

        def ignore(parent: str, names: list[str]) -> set[str]:
            large = {"downloads", "europe", "scenarios"} if Path(parent) == ROOT / "data" else set()
            return skipped(parent, names) | large

        copy = Path(shutil.copytree(ROOT, Path(folder, "copy"), ignore=ignore))
        for name in LIBRARIES:
            with suppress(ImportError):
                import_module(name)
        caught = 0
        for number, fault in chosen.items():
            test = catcher(copy, fault, quick)
            caught += test is not None
            shown = fault.shown_in((copy / fault.path).read_text(encoding="utf-8"))
            by = f"\n     by {test}" if test and not quick else ""
            print(f"{number:4} {'caught' if test else 'MISSED'} {shown}{by}", flush=True)
    print(f"{caught} of {len(chosen)} faults caught")


if __name__ == "__main__":
    main()
