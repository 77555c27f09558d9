"""Bringing a project's copies of the shipped data up to the installed software.

A file that the user has edited is never overwritten. `.potres/installed.json` has the hash of
each copy as it was installed. Projects of release 0.1.0 lack it: theirs is beside this file.
"""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

from potres import resources
from potres.files import read_yaml, sha256, write_text
from potres.tables.notes import warning

_RECORD = Path(".potres", "installed.json")
_FIRST_RECORD = Path(__file__).with_name("installed_by_0.1.0.json")
_SHIPPED = (
    "sources",
    "rules",
    "published",
    "expectations",
    "registry.csv",
    "services.csv",
    "updates/core/README.md",
    "updates/europe/README.md",
    "LICENSE.md",
)
_EUROPE_RULES = "rules/europe/"
# These define the Europe edition together: its gate would fail on other sources or older rules.
_DEFINITION = (_EUROPE_RULES, "registry.csv")
_FOLLOWERS = ("rules/corrections/europe.csv", "expectations/europe.yaml", "published/europe/")


def files_under(folder: Path) -> Iterator[Path]:
    paths = [folder] if folder.is_file() else sorted(folder.rglob("*"))
    return (path for path in paths if path.is_file() and "__pycache__" not in path.parts)


def _hashes(data: Path) -> dict[str, str]:
    paths = (path for name in _SHIPPED for path in files_under(data / name))
    return {path.relative_to(data).as_posix(): sha256(path) for path in paths}


def _held_back(edited: set[str], changed: set[str], present: dict[str, str]) -> set[str]:
    """The Europe edition stays as it is while the user's edits define it."""
    if not any(name.startswith(_DEFINITION) for name in edited):
        return set()
    whole = {name for name in changed if name.startswith((*_DEFINITION, *_FOLLOWERS))}
    # A missing file is still added, unless it would change the meaning of the older ones.
    return {n for n in whole if n in present or n.startswith((_EUROPE_RULES, "published/"))}


def renew_data(root: Path) -> list[str]:
    """Add what is missing and renew what was not edited. Returns notes for the user."""
    data, record = root / "data", root / _RECORD
    installed = json.loads((record if record.is_file() else _FIRST_RECORD).read_bytes())
    shipped, present = _hashes(resources.DATA), _hashes(data)
    changed = {name for name in shipped if shipped[name] != installed.get(name)}
    edited = {
        name
        for name in shipped.keys() & present.keys()
        if present[name] not in (shipped[name], installed.get(name))
    }
    kept = (edited & changed) | _held_back(edited, changed, present)
    copied = {name for name in shipped if present.get(name) != shipped[name]} - kept - edited
    for name in copied:
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(resources.DATA / name, data / name)
    now = installed | {name: shipped[name] for name in shipped.keys() - kept}
    if now != installed or not record.is_file():
        write_text(record, json.dumps(now, indent=1, sort_keys=True) + "\n")

    notes: list[str] = []
    if renewed := sorted(copied & present.keys()):
        notes.append(
            "your unedited copies of these rulebook and data files were older than the shipped "
            f"ones, and are renewed: {', '.join(renewed)}."
        )
    if kept:
        cause = (
            f"you edited {', '.join(sorted(edited))} in the project's data folder, so these stay "
            f"older than the shipped ones: {', '.join(sorted(kept & present.keys()))}. To renew "
            "them, move the edited files aside and build again."
        )
        notes.append(warning(cause))
    return notes


def add_missing_params(root: Path) -> None:
    """Append the sections of the shipped params.yaml that are new since the project was made."""
    import yaml

    path = root / "params.yaml"
    own = yaml.safe_load(text := path.read_text(encoding="utf-8"))
    sections = (resources.ROOT / "params.yaml").read_text(encoding="utf-8").split("\n\n")
    if new := [part for part in sections if not yaml.safe_load(part).keys() <= own.keys()]:
        write_text(path, "\n\n".join(part.rstrip() for part in (text, *new)) + "\n")


def older_rulebook_notes(root: Path) -> list[str]:
    """A note for each of the project's copies of a rulebook that is older than the shipped one."""

    def revision(head: Path) -> int:
        found = read_yaml(head).get("revision", 1)
        return found if isinstance(found, int) else 1

    return [
        warning(
            f"the project's rulebook {own.parent} is older than the shipped one (revision "
            f"{revision(own)}, against {revision(shipped)}). See 'Upgrading' in CHANGELOG.md."
        )
        for shipped in sorted(resources.RULES.glob("*/rulebook.yaml"))
        if (own := root / "data" / shipped.relative_to(resources.DATA)).is_file()
        and not own.samefile(shipped)
        and revision(own) < revision(shipped)
    ]
