"""The header names that a plain table may use, and which column each field comes from."""

from collections.abc import Mapping, Sequence

from potres.errors import InputError, PotresError, did_you_mean
from potres.tables.findings import Findings
from potres.tables.grid import Grid, header_key

IGNORE = "ignore"
Aliases = Mapping[str, str]

# Each field with the other headers that mean it, the most trusted first.
POSITION: Aliases = {
    "latitude": "lat latitudedeg latdeg latn latituden latitudedegn latitudedegrees "
    "geolat geometryy",
    "longitude": "lon long lng longitudedeg londeg lone longe longitudee longitudedege "
    "longitudedegrees geolon geometryx",
}
TIME: Aliases = {
    "time": "datetime origintime timeutc datetimeutc origintimeutc utctime utcdatetime timestamp "
    "eventtime isotime decimalyear decyear decimaltime",
    "date": "dateutc origindate eventdate datum",
    "year": "yr yyyy",
    "month": "mo mon",
    "day": "da dy dd",
    "hour": "ho hr hh",
    "minute": "mi min mn",
    "second": "se sec ss seconds",
    "epoch_ms": "",
    "time_precision": "",
    "calendar": "",
    "reported_time": "",
}
# A column named for a magnitude type holds magnitudes of that type.
TYPED_MAGNITUDES = {"mw": "Mw", "ml": "ML", "ms": "MS", "mb": "mb", "mb_bb": "mB", "md": "Md"}
CATALOGUE: Aliases = {
    "source": "",
    "id": "sourceid eventid evid eqid publicid",
    **TIME,
    **POSITION,
    "depth_km": "depth dep depthinkm focaldepth focaldepthkm hkm",
    "depth_m": "",
    "magnitude": "mag magnitudevalue",
    "reported_magnitude_type": "",
    "magnitude_type": "magtype mtype typeofmagnitude",
    "magnitude_sigma": "magerror magerr sigmamagnitude magnitudeerror magnitudeuncertainty",
    "magnitude_agency": "magauthor magsource magnitudesource",
    **dict.fromkeys(TYPED_MAGNITUDES, ""),
    "mw_sigma": "",
    "moment_nm": "m0nm seismicmomentnm scalarmomentnm",
    "moment_dyne_cm": "m0dynecm m0dyncm momentdyncm seismicmomentdynecm scalarmomentdynecm",
    "intensity": "i0 io epicentralintensity",
    "intensity_type": "",
    "max_intensity": "imax maximumintensity",
    "other_strengths": "",
    "event_type": "type etype",
    "place": "region location locality placename regionname eventlocationname",
    "agency": "author",
    "location_basis": "",
    "origin_of": "",
    "doubt": "",
    "is_extrapolated": "",
    "updated": "lastupdate",
}


def known_headers(aliases: Aliases) -> list[str]:
    return [header for name, others in aliases.items() for header in (name, *others.split())]


def checked_map(
    grid: Grid, column_map: Mapping[str, str], aliases: Aliases, findings: Findings
) -> dict[str, str]:
    """The user's map by header key, once its names are known to exist."""
    keys = [header_key(header) for header in grid.headers]
    for header, name in column_map.items():
        if name not in (*aliases, IGNORE):
            hint = did_you_mean(name, aliases) or f" The names are: {', '.join(aliases)}."
            if header in aliases:
                hint = f" The file's header goes on the left: --map {name}={header}."
            raise PotresError(f"--map {header}={name}: {name!r} is not a column name.{hint}")
        if header_key(header) not in keys:
            findings.note(f"has no column {header!r}, which --map names.")
    return {header_key(header): name for header, name in column_map.items()}


def assign_columns(grid: Grid, aliases: Aliases, *maps: Mapping[str, str]) -> dict[str, int]:
    """The position of each field's column. The maps, by header key, come before the aliases."""
    keys = [header_key(header) for header in grid.headers]
    usual = {header_key(h): name for name, more in aliases.items() for h in (name, *more.split())}
    assigned: dict[str, int] = {}
    taken = set()
    for mapping in (*maps, usual):
        for key, name in mapping.items():
            if key in keys and key not in taken and (name == IGNORE or name not in assigned):
                taken.add(key)
                if name != IGNORE:
                    assigned[name] = keys.index(key)
    return assigned


def refuse_repeated_headers(grid: Grid, positions: Sequence[int], findings: Findings) -> None:
    keys = [header_key(header) for header in grid.headers]
    for position in positions:
        if keys.count(keys[position]) > 1:
            cause = f"two columns are named {grid.headers[position]!r}. Rename one."
            raise InputError(findings.path, cause, grid.header_line)


def missing_columns(
    grid: Grid, missing: Sequence[str], unused: list[str], findings: Findings
) -> InputError:
    shown = ", ".join(header[:40] for header in unused[:30])
    unknown = f" Headers that are not known: {shown}." if unused else ""
    example = f'--map "{unused[0][:40] if unused else "COLUMN"}={missing[0]}"'
    cause = (
        f"no column for {', '.join(missing)}.{unknown} Name the columns with --map, as in "
        f"{example}, or with --columns if the file has no header."
    )
    return InputError(findings.path, cause, grid.header_line)
