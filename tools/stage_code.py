"""Make each stage in the dvc.yaml files depend on the code that it imports, and on no other.

python tools/stage_code.py [--check]
"""

import re
import sys
from pathlib import Path

import grimp

ROOT = Path(__file__).parents[1]
PIPELINES = ("dvc.yaml", "pipelines/europe/dvc.yaml", "pipelines/scenarios/dvc.yaml")
# A stage's command, and the code among its dependencies.
_STAGE = re.compile(
    r"(?P<head>potres (?P<command>stage \w+|simulate) ?(?s:.*?)deps:\n)"
    r"(?P<code>(?:(?P<indent> +)- src/potres.*\n)*)"
)


def code_of(graph: grimp.ImportGraph, command: str) -> list[str]:
    """A package stands for its modules if most of them are used."""
    entry = "cli.simulation" if command == "simulate" else f"pipeline.{command.split()[1]}"
    used = graph.find_upstream_modules(f"potres.{entry}") | {f"potres.{entry}"}
    paths = set()
    for module in used:
        package = module.rpartition(".")[0]
        siblings = graph.find_children(package)
        is_whole = package != "potres" and 2 * len(siblings & used) > len(siblings)
        path = "src/" + (package if is_whole else module).replace(".", "/")
        paths.add(path if (ROOT / path).is_dir() else f"{path}.py")
    return sorted(paths)


def main(check: bool) -> None:
    graph = grimp.build_graph("potres", cache_dir=None)

    def renewed(stage: re.Match[str]) -> str:
        paths = code_of(graph, stage["command"]) if stage["code"] else []
        return stage["head"] + "".join(f"{stage['indent']}- {path}\n" for path in paths)

    for path in (ROOT / name for name in PIPELINES):
        text = path.read_text(encoding="utf-8")
        if (new := _STAGE.sub(renewed, text)) != text:
            if check:
                sys.exit(f"{path} does not list its stages' code. Run tools/stage_code.py.")
            path.write_text(new, encoding="utf-8")


if __name__ == "__main__":
    main("--check" in sys.argv)
