"""Plant one-line faults, one at a time, and count those that their subject's tests notice.

    python tools/plant_faults.py [NUMBER ...]

It works on a copy of the checkout, without the mirror. `planted_faults.yaml` lists the faults.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]


def tests_fail(copy: Path, tests: str) -> bool:
    environment = os.environ | {"PYTHONPATH": str(copy / "src"), "POTRES_MIRROR": ""}
    # The tests of limits are quick, and the likeliest to fail.
    quick = copy.glob(f"tests/{tests}/test_limits.py")
    command = [sys.executable, "-m", "pytest", "-qx", *map(str, quick), f"tests/{tests}"]
    code = subprocess.run(command, cwd=copy, env=environment, capture_output=True).returncode
    if code not in (0, 1):
        sys.exit(f"tests/{tests} do not run.")
    return code == 1


def is_caught(copy: Path, tests: str, pattern: str, old: str, new: str) -> bool:
    [path] = [*copy.glob(f"src/**/{pattern}"), *copy.glob(f"pipelines/sql/**/{pattern}")]
    sound = path.read_text(encoding="utf-8")
    if old not in sound:
        sys.exit(f"{pattern} no longer holds {old!r}. Mend planted_faults.yaml.")
    path.write_text(sound.replace(old, new, 1), encoding="utf-8")
    caught = tests_fail(copy, tests)
    path.write_text(sound, encoding="utf-8")
    return caught


def main(wanted: set[int]) -> None:
    listed = yaml.safe_load(Path(__file__).with_name("planted_faults.yaml").read_bytes())
    faults = [(tests, *fault) for tests, some in listed.items() for fault in some]
    with tempfile.TemporaryDirectory() as folder:
        skipped = shutil.ignore_patterns(".*", "build", "catalogues", "potres.duckdb")
        copy = Path(shutil.copytree(ROOT, Path(folder, "copy"), ignore=skipped))
        for tests in dict.fromkeys(
            f[0] for n, f in enumerate(faults, 1) if n in wanted or not wanted
        ):
            if tests_fail(copy, tests):
                sys.exit(f"tests/{tests} fail without a fault, so they would seem to catch any.")
        outcomes = []
        for number, fault in enumerate(faults, 1):
            if number in wanted or not wanted:
                outcomes.append(is_caught(copy, *fault))
                print(number, "caught" if outcomes[-1] else "MISSED", *fault[1:], flush=True)
    print(f"{sum(outcomes)} of {len(outcomes)} faults caught")


if __name__ == "__main__":
    main(set(map(int, sys.argv[1:])))
