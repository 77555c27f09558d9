"""A release: an archive that stands alone, and is the same byte for byte each time."""

import json
import shutil
import subprocess
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import chdir
from dataclasses import dataclass, replace
from pathlib import Path

from potres.database import connect, register
from potres.errors import PotresError, did_you_mean
from potres.files import PathLike, files_in_order, replacing, sha256, write_hashes, write_text
from potres.formats.write import write_database, write_queries
from potres.pipeline.build import prepare
from potres.pipeline.dvc import run_dvc
from potres.progress import Steps, steps
from potres.project import descriptor, metadata
from potres.project.layout import Edition, find_edition
from potres.project.sources import Study, edition_studies
from potres.project.terms import is_open, overall_licence
from potres.release import documents, front_page
from potres.release.contents import Contents, contents
from potres.report.page import write_report
from potres.selection.cite import as_bibtex
from potres.selection.releases import CITATIONS
from potres.tables.notes import is_warning
from potres.tables.remarks import collecting, report, reporting
from potres.tables.schemas import select_contracted
from potres.validation.package import check_package

_FIRST = ("events.csv", "events.parquet", "events.geojson", "README.md", front_page.MAP)
_BESIDE_EVENTS = ("CITATION.cff", "REFERENCES.bib", "LICENSES.md", CITATIONS)
# It has the hashes of outputs that are not in git, whose last digits may vary with the machine.
_EUROPE_LOCK = "pipelines/europe/dvc.lock"
_STEP_COUNT = 7


@dataclass(frozen=True)
class Release:
    """The result of `make_release`.

    path: the archive.
    sha256: its hash.
    left_out: the licence of each source that is not in it.
    events_path: the small archive.
    """

    path: Path
    sha256: str
    left_out: dict[str, str]
    events_path: Path | None = None


def _require_clean(edition: Edition, output: Path) -> None:
    edition.require_validated()
    prepare(edition)
    if run_dvc(edition.root, "status", "--quiet", "--with-deps", str(edition.pipeline)):
        raise PotresError(
            f"Inputs have changed since the last build. Run `{edition.build_command}`."
        )
    if (edition.root / ".git").exists():
        status = ["git", "status", "--porcelain", "-z", "--untracked-files=all"]
        listed = subprocess.run(
            status, cwd=edition.root, capture_output=True, text=True, check=False
        )
        paths = [item[3:] for item in listed.stdout.split("\0") if item]
        # Archives of earlier releases are no input.
        changed = [
            p
            for p in paths
            if not (p.endswith(".zip") and (edition.root / p).parent == output.parent)
            and p != _EUROPE_LOCK
        ]
        if changed or listed.returncode:
            raise PotresError(
                f"Commit the changes first: {', '.join(changed[:8]) or listed.stderr}"
            )


def _split_by_terms(sources: list[Study], cleared: list[str]) -> tuple[list[Study], list[Study]]:
    included = [s for s in sources if s.name in cleared or is_open(s.licence)]
    return included, [study for study in sources if study not in included]


def _write_tables(made: Contents, folder: Path) -> list[descriptor.Table]:
    tables = [
        replace(
            table, path=folder / ("" if table.name == "events" else "data") / f"{table.name}.csv"
        )
        for table in made.tables
    ]
    with connect(threads=1) as connection:
        register(connection, made.frames)
        selects = {
            table.path.with_suffix(suffix): select_contracted(table.schema, table.name)
            for table in tables
            for suffix in (".csv", ".parquet")
        }
        selects[folder / "events.geojson"] = select_contracted("events")
        write_queries(connection, selects | {folder / "catalogue.xml": "from catalogue"})
        write_database(
            connection, {t.name: (t.schema, t.name) for t in tables}, folder / "potres.duckdb"
        )
    return tables


def _fill(
    edition: Edition,
    package: metadata.Package,
    included: list[Study],
    left_out: list[Study],
    folder: Path,
    shown: Steps,
) -> list[descriptor.Table]:
    overall_licence(included)  # A conflict of terms stops the release before the work.
    made = contents(edition, package, included, left_out, shown)
    shown.begin("Writing the tables")
    tables, frames, included = _write_tables(made, folder), made.frames, made.sources
    shutil.copytree(
        edition.data / "rules", folder / "rules", ignore=shutil.ignore_patterns("corrections", ".*")
    )
    shown.begin("Writing the documents, the map and the report")
    passed = [
        "The build passed Frictionless, pandera and the Great Expectations release gate."
        + (" The gate judged it with the sources that are left out here." if left_out else ""),
        "The tables of this archive passed Frictionless and pandera again.",
    ]
    pages = {
        "README.md": front_page.readme(edition, package, made, left_out),
        "DICTIONARY.md": documents.dictionary(tables),
        "CHECKS.md": documents.checks(frames["published_checks"], passed),
        "LICENSES.md": documents.licences(included, left_out, package.cleared),
        "CITATION.cff": metadata.citation_file(package, included),
        "REFERENCES.bib": f"{as_bibtex(frames['citations'])}\n",
    }
    for name, text in pages.items():
        write_text(folder / name, text)
    front_page.draw_map(frames["events"], folder / front_page.MAP)
    # From the release's own database, so that it holds only what may be passed on.
    write_report(folder / "report.html", folder / "potres.duckdb")
    shown.begin("Checking every row of the archive")
    files = [path for path in files_in_order(folder) if path not in {t.path for t in tables}]
    described = descriptor.describe(edition, tables, files, included, folder, package)
    check_package(described, folder)
    write_text(
        folder / "datapackage.json", json.dumps(described, indent=1, ensure_ascii=False) + "\n"
    )
    write_text(folder / ".zenodo.json", metadata.zenodo_file(package, included))
    write_hashes(folder)
    return tables


def _fill_small(whole: Path, tables: list[descriptor.Table], folder: Path) -> None:
    for name in (*_FIRST, *_BESIDE_EVENTS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(whole / name, folder / name)
    own = [table for table in tables if table.name in ("events", "citations")]
    write_text(folder / "DICTIONARY.md", documents.dictionary(own))
    write_hashes(folder)


def _pack(folder: Path, target: Path) -> None:
    paths = dict.fromkeys([*(folder / name for name in _FIRST), *files_in_order(folder)])
    with zipfile.ZipFile(target, "w") as archive:
        for path in paths:
            # A new ZipInfo has a fixed date; the rest would otherwise depend on the system.
            member = zipfile.ZipInfo(path.relative_to(folder.parent).as_posix())
            member.create_system, member.external_attr = 3, 0o100644 << 16
            archive.writestr(member, path.read_bytes(), zipfile.ZIP_DEFLATED)


@reporting
def make_release(
    project: PathLike = ".",
    output: PathLike | None = None,
    *,
    edition: str | None = None,
    cleared: Iterable[str] = (),
) -> Release:
    """Write the release of a built, validated and committed edition.

    Beside it goes NAME-events.zip, which has only the table `events`.

    Args:
        project: The project's folder, or one within it.
        output: A .zip file or a folder; by default `dist`.
        edition: "core", which is the default, or "europe".
        cleared: Sources to include although their recorded terms do not allow it.
    """
    built = find_edition(edition, project)
    package, sources = metadata.package_of(built), edition_studies(built)
    names = [study.name for study in sources]
    for name in (cleared := list(cleared)):
        if name not in names:
            hint = did_you_mean(name, names) or f" The sources are: {', '.join(names)}."
            raise PotresError(f"There is no source {name!r} to clear.{hint}")
    package = replace(package, cleared=[*package.cleared, *cleared])
    title = f"{package.name}-{package.version}"
    target = Path(output or built.root / "dist").resolve()
    target = target if target.suffix == ".zip" else target / f"{title}.zip"
    small = target.with_stem(f"{target.stem}-events")
    with steps(_STEP_COUNT) as shown, tempfile.TemporaryDirectory() as scratch:
        shown.begin("Making sure that the build is current")
        _require_clean(built, target)
        whole, part = Path(scratch, title), Path(scratch, f"{title}-events")
        # As in the stages, so that the tables name their files relative to the project.
        with chdir(built.root), collecting() as notes:
            relative = Edition(Path(), built.name)
            included, left_out = _split_by_terms(edition_studies(relative), package.cleared)
            named = metadata.package_of(built, is_open=bool(left_out))
            package = replace(package, title=named.title)
            tables = _fill(relative, package, included, left_out, whole, shown)
        # The other remarks repeat those of the build.
        report(filter(is_warning, notes))
        shown.begin("Packing the archives")
        _fill_small(whole, tables, part)
        with replacing(target) as draft, replacing(small) as small_draft:
            _pack(whole, draft)
            _pack(part, small_draft)
    terms = {study.name: study.licence or "not known" for study in left_out}
    return Release(target, sha256(target), terms, small)
