"""What a user should know of a unification."""

from potres.catalogue.rule_checks import relation_names
from potres.catalogue.rulebook import Rulebook, shipped_relations
from potres.database import Connection, run_folder
from potres.tables.notes import Note, warning


def _unknown_source_notes(connection: Connection, rulebook: Rulebook) -> list[str]:
    rows = connection.sql("select source from present_sources where not is_known order by 1")
    names = [name for (name,) in rows.fetchall()]
    if not names:
        return []
    effect = "ranked last" if rulebook.settings["admit_unlisted_sources"] else "left out"
    listed = ", ".join(names[:10]) + (" and others" if len(names) > 10 else "")
    cause = f"not in the rulebook, and {effect}: {listed}. See --source and --rules."
    return [Note(cause, "left_out" if effect == "left out" else "caution")]


def _fallback_notes(connection: Connection) -> list[str]:
    rows = connection.sql("""
        select split_part(mw_entry_id, ':', 1), kept_events.strength_type, conversion, count(*)
        from kept_events join conversions using (conversion_no)
        where uses_fallback group by all order by 4 desc, 1, 2, 3
    """).fetchall()
    if not rows:
        return []
    listed = ", ".join(
        f"{source}'s {kind} by {chain} ({n:,})" for source, kind, chain, n in rows[:4]
    )
    count = sum(row[3] for row in rows)
    cause = (
        f"{count:,} event(s) take their Mw from a fallback relation, which was not fitted to "
        f"their source and may be off by 0.2 or more: {listed}{' and others' if rows[4:] else ''}. "
        "They are marked uses_fallback. `potres calibrate` fits a relation."
    )
    [(total,)] = connection.sql("select count(*) from kept_events").fetchall()
    # Each such Mw has a wider error. But where most events share the bias, every rate is shifted.
    return [Note(cause, row_count=count, level="warning" if 2 * count > total else "note")]


def _outside_notes(connection: Connection) -> list[str]:
    query = "select count(*) from entries where reason = 'outside the polygons'"
    count = connection.sql(query).fetchall()[0][0]
    cause = f"{count:,} entries lie outside the rulebook's area. --rules world keeps them."
    return [Note(cause, "left_out", row_count=count)] if count else []


def _induced_notes(connection: Connection) -> list[str]:
    [(count,)] = connection.sql("""
        select count(*) from entries
        where reason like 'induced, in the area %'
            or (reason = 'not tectonic' and event_type in (from induced_types))
    """).fetchall()
    cause = f"{count:,} entries of induced earthquakes are left out; --keep-induced keeps them."
    return [Note(cause, "left_out", row_count=count)] if count else []


def _unused_relation_notes(connection: Connection, rulebook: Rulebook) -> list[str]:
    """A relation that the user added, and that converts nothing, was probably meant to."""
    relations, hierarchies = rulebook.tables["relations"], rulebook.tables["hierarchies"]
    own = relations[~relations["relation"].isin(shipped_relations())].drop_duplicates("relation")
    if own.empty:
        return []
    chains = connection.sql("select distinct conversion from conversions").fetchall()
    used = {name for (chain,) in chains for name in relation_names(chain)}
    present = {
        key for (key,) in connection.sql("select source_key from present_sources").fetchall()
    }
    notes: list[str] = []
    for row in own[~own["relation"].isin(used)].itertuples():
        name = row.relation
        naming = hierarchies[[name in relation_names(chain) for chain in hierarchies["chain"]]]
        if naming.empty:
            cause = (
                f"the relation {name} is not used, since no row of hierarchies.csv names it. Add "
                f"one with the columns source,strength_type,rank,chain: SOURCE,{row.from_type},1,"
                f"{name}."
            )
        elif present & set(naming["source"].str.lower()):
            cause = (
                f"the relation {name} converts nothing. Its source has no {row.from_type} in the "
                "polygons and years of its rows in hierarchies.csv, or other rows come first."
            )
        else:
            continue
        notes.append(warning(cause, file=row.file, line=int(row.line)))
    return notes


def _clock_notes(connection: Connection) -> list[str]:
    if connection.sql("select count(*) < 2 from present_sources").fetchall()[0][0]:
        return []
    run_folder(connection, "notes")
    return [
        warning(
            f"the times of {other} are {shift_h:+g} h from those of {source} in {count} or more "
            "like events. If one gives local time, read it with --timezone."
        )
        for source, other, shift_h, count in connection.sql("from clock_shifts").fetchall()
    ]


def matching_notes(connection: Connection) -> list[str]:
    """Why entries of one earthquake may not have been joined."""
    return [*_clock_notes(connection), *_outside_notes(connection)]


def notes_on(connection: Connection, rulebook: Rulebook) -> list[str]:
    return [
        *matching_notes(connection),
        *_unused_relation_notes(connection, rulebook),
        *_induced_notes(connection),
        *_fallback_notes(connection),
        *_unknown_source_notes(connection, rulebook),
    ]
