"""The Frictionless layer. Run as a module, it takes a descriptor on standard input."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from itertools import chain, repeat
from pathlib import Path
from typing import Any

from potres.errors import ValidationError

_LARGE_BYTES = 20 << 20


def _problems(package: dict[str, Any], base: str) -> list[str]:
    import frictionless

    try:
        report = frictionless.Package.from_descriptor(package, basepath=base).validate()
    except frictionless.FrictionlessException as error:
        return [f"The descriptor is not valid: {error}"]
    problems = [error.message for error in report.errors]
    return problems + [f"{task.place}: {e.message}" for task in report.tasks for e in task.errors]


def _run(package: dict[str, Any], base: Path) -> list[str]:
    command = [sys.executable, "-P", "-m", __name__, str(base)]
    done = subprocess.run(
        command, input=json.dumps(package), capture_output=True, text=True, check=False
    )
    return [done.stderr[-2000:]] if done.returncode else json.loads(done.stdout)


def _missing_references(source: Path, target: Path, key: dict[str, Any]) -> list[str]:
    from potres.database import connect, identifier, literal

    def keys(path: Path, columns: list[str]) -> str:
        names = ", ".join(map(identifier, columns))
        # Left to guess, DuckDB takes a file whose first rows have no quotes for one without any.
        options = """header=true, all_varchar=true, delim=',', quote='"', escape='"'"""
        return f"select {names} from read_csv({literal(path)}, {options})"

    query = f"{keys(source, key['fields'])} except {keys(target, key['reference']['fields'])}"
    with connect() as connection:
        rows = connection.sql(f"{query} order by all limit 10").fetchall()
    return [f"{source}: {row} is not in {target.name}" for row in rows if None not in row]


def _split(package: dict[str, Any], base: Path) -> tuple[list[dict[str, Any]], list[str]]:
    """Packages that can be checked side by side, and what breaks the foreign keys between them.

    Frictionless reads a table again for each key that refers to it, so a large table stands alone.
    """
    resources = deepcopy(package["resources"])
    large = {r["name"]: r for r in resources if "schema" in r and r["bytes"] > _LARGE_BYTES}
    paths = {resource["name"]: base / resource["path"] for resource in resources}
    problems = []
    for resource in resources:
        keys = resource.get("schema", {}).get("foreignKeys", [])
        for key in list(keys):
            if large.keys() & {resource["name"], target := key["reference"]["resource"]}:
                keys.remove(key)
                problems += _missing_references(paths[resource["name"]], paths[target], key)
    alone = [[each] for each in sorted(large.values(), key=lambda each: -each["bytes"])]
    parts = [*alone, [each for each in resources if each["name"] not in large]]
    return [package | {"resources": part} for part in parts], problems


def check_package(package: dict[str, Any], base: Path) -> None:
    """Types, constraints, keys, foreign keys and hashes of the files.

    Frictionless is slow and pure Python, so it gets processes, and cores, of its own.
    """
    parts, problems = _split(package, base)
    with ThreadPoolExecutor(2) as pool:
        problems += chain.from_iterable(pool.map(_run, parts, repeat(base)))
    if problems:
        raise ValidationError("\n  ".join(["Tables break their contracts:", *problems[:10]]))


if __name__ == "__main__":
    json.dump(_problems(json.load(sys.stdin), sys.argv[1]), sys.stdout)
