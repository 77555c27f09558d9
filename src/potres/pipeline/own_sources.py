"""What a build says of the sources that the user added."""

from collections.abc import Iterator
from itertools import groupby

from potres.database import Connection
from potres.project.layout import Edition
from potres.project.shipped import own_studies
from potres.project.sources import Study
from potres.tables.notes import Note

_SOURCES_SHOWN = 3


def own_files(edition: Edition, sources: list[Study]) -> list[str]:
    return [path.as_posix() for each in own_studies(edition, sources) for path in each.catalogues]


def fates(connection: Connection, files: list[str]) -> list[str]:
    """A line for each source, on what became of its entries. Those for the log are indented."""
    rows = connection.execute(
        """select source, fate, if(fate = 'excluded', reason, null), count(*)
        from entries where file in $files::varchar[]
        group by all order by 1, min(fate = 'excluded'), 2, 4 desc, 3""",
        {"files": files},
    ).fetchall()
    lines = []
    for source, own in groupby(rows, key=lambda row: row[0]):
        parts = (f"{count:,} {fate}" + (f" ({why})" if why else "") for _, fate, why, count in own)
        lines.append(f"{source}: {', '.join(parts)}")
    if not (others := lines[_SOURCES_SHOWN:]):
        return lines
    return [
        *lines[:_SOURCES_SHOWN],
        "Your other sources are in the log.",
        *(f"  {x}" for x in others),
    ]


def advice(connection: Connection, files: list[str]) -> Iterator[Note]:
    """What the user could do for each source."""
    rows = connection.execute(
        """select entries.source, min(file),
            count(*) filter (entry_id in (select mw_entry_id from catalogue where uses_fallback)),
            count(*) filter (reason like 'induced, in the area %'
                or (reason = 'not tectonic' and event_type in (from induced_types))),
            count(*) filter (reason like '% has a rank here, and this source has none')
        from entries where file in $files::varchar[] group by 1 order by 1""",
        {"files": files},
    ).fetchall()
    for source, file, by_fallback, induced, unranked in rows:
        if by_fallback:
            cause = (
                f"{by_fallback:,} event(s) take their Mw from a relation that was not fitted to "
                f"{source}, and may be off by 0.2 or more; `potres calibrate {source}` fits one."
            )
            yield Note(cause, file=file)
        if induced:
            cause = (
                f"{induced:,} induced earthquake(s) are left out, unless you set "
                "`keep_induced: true` for the edition in params.yaml."
            )
            yield Note(cause, "left_out", file)
        if unranked:
            cause = (
                f"{unranked:,} entries lose to other sources, since priorities.csv gives {source} "
                "no rank where they lie."
            )
            yield Note(cause, file=file)
