"""Making a user's project, and keeping it in step with the installed software.

A project holds data and settings. The code, schemas and SQL stay in the installation, whose own
rules the code also reads. The file `.potres/software` stands for them all among the stages'
dependencies.
"""

import hashlib
import json
import re
from itertools import chain
from pathlib import Path

from potres import resources
from potres.errors import PotresError
from potres.files import PathLike, write_text
from potres.project import upgrade
from potres.project.upgrade import files_under
from potres.tables.notes import warning
from potres.tables.remarks import report
from potres.version import __version__

_STAMP = Path(".potres", "software")
# Among a stage's dependencies, what stands before this line belongs to the installation.
OWN_INPUTS = "# Its own inputs:"
SCENARIOS = Path("pipelines", "scenarios")
_PIPELINES = (
    Path("dvc.yaml"),
    Path("pipelines", "europe", "dvc.yaml"),
    *(
        SCENARIOS / f"{name}.yaml"
        for name in ("dvc", "zagreb2020", "city2020", "kasina1880", "medvednica1880")
    ),
)
_HEADING = "# Written by potres, and renewed with it unless you edit this file. "
_FILES = {
    ".dvc/config": "[core]\n    analytics = false\n    check_update = false\n",
    ".dvc/.gitignore": "/config.local\n/tmp\n/cache\n",
    ".dvcignore": ".potres-*\n.DS_Store\n~$*\n",
    ".gitattributes": "# Files are pinned by hash, so line endings must not change.\n* -text\n",
    ".gitignore": "/build/\n/dist/\n/data/downloads/\n/data/europe/\n"
    "/data/scenarios/\n/pipelines/*/params.yaml\n.potres-*/\nNOT_VALIDATED.txt\n",
    "README.md": """# An earthquake catalogue, built with potres

1. Put your catalogues in a folder of `data/sources/`, with their licence in `source.yaml`.
2. Set the title, the authors and the version in `params.yaml`.
3. Run `potres calibrate SOURCE --edition europe` to fit a source's magnitudes to Mw.
4. Run `potres build --edition europe`. The results are in `data/europe/`.
5. Look at them with `potres diff`, `report`, `sql` and `explain`, each with `--edition europe`.
6. Run `potres release --edition europe` for an archive that others can cite.
""",
}


def software_stamp() -> str:
    """It changes with anything of the installation that can change a result."""
    code = (path for path in files_under(resources.PACKAGE) if path.suffix == ".py")
    digest = hashlib.sha256()
    names = ("rules", "sources", "places", "borders.geojson", "references.csv")
    shipped = (resources.DATA / name for name in names)
    for path in chain(code, *map(files_under, (resources.SCHEMAS, resources.SQL, *shipped))):
        digest.update(path.read_bytes())
    return f"potres {__version__} {digest.hexdigest()}\n"


def _headed(body: str) -> str:
    return f"{_HEADING}{hashlib.sha256(body.encode()).hexdigest()[:12]}\n{body}"


def _renew_pipeline(root: Path, name: Path) -> None:
    target = root / name
    if target.exists():
        text = target.read_text(encoding="utf-8")
        if text != _headed(text.partition("\n")[2]):
            report([warning(f"{target} was edited, so it is not renewed for this potres.")])
            return
    shipped = (resources.ROOT / name).read_text(encoding="utf-8")
    software = rf"- src/potres.*\n( +- .*\n)* +{OWN_INPUTS}\n"
    write_text(target, _headed(re.sub(software, f"- {_STAMP.as_posix()}\n", shipped)))


def _install(root: Path) -> list[str]:
    notes = upgrade.renew_data(root)
    upgrade.add_missing_params(root)
    stamp = root / _STAMP
    if not (stamp.is_file() and stamp.read_text() == software_stamp()):
        for pipeline in _PIPELINES:
            _renew_pipeline(root, pipeline)
        write_text(stamp, software_stamp())
    return notes


def refresh(root: Path) -> None:
    """Bring a project made by `init` up to the installed software. A checkout is left alone."""
    if not (root / "src" / "potres").is_dir():
        report([*_install(root), *upgrade.older_rulebook_notes(root)])


def init(folder: PathLike) -> Path:
    """Make a project with the core data in a new or empty folder.

    Args:
        folder: Where the project is made.
    """
    root = Path(folder)
    if root.exists() and (
        root.is_file() or any(p.name not in (".git", ".venv") for p in root.iterdir())
    ):
        raise PotresError(f"{root} is not empty. Name a new folder.")
    for name, text in _FILES.items():
        write_text(root / name, text)
    name = root.resolve().name
    own = {
        "name": json.dumps(name),
        "title": json.dumps(f"The {name} earthquake catalogue") + "\n  version: 0.1.0",
        "authors": json.dumps([f"The authors of {name}"]),
    }
    params = (resources.ROOT / "params.yaml").read_text(encoding="utf-8")
    params = re.sub(r"(?m)^  (name|title|authors): .*", lambda m: f"  {m[1]}: {own[m[1]]}", params)
    write_text(root / "params.yaml", params)
    _install(root)
    return root
