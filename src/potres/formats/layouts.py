"""Table formats as declarations: which headers identify one, and what its columns hold.

Columns that a layout does not name are found by their usual names, unless it is `closed`.
The first layout that fits is taken.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from potres.formats import fake_list
from potres.formats.details import PLANE
from potres.tables.grid import Grid
from potres.tables.time_text import PARTS


@dataclass(frozen=True)
class Codes:
    """A column of a format's own codes, and the project's word for each. Blank is ""."""

    column: str
    words: Mapping[str, str]
    # Where to look if the code is not among these.
    otherwise: "Codes | None" = None


@dataclass(frozen=True)
class Strength:
    column: str
    label: str
    sigma: str | None = None
    zero_is_filler: bool = False
    filler: str | None = None
    # A smaller value is a typing error, and is left out with a note.
    least: float | None = None
    # For a moment in dyne cm: the column that holds its power of ten.
    exponent: str | None = None
    # For a format in which a column gives the label. `label` is used for codes not listed there.
    labels: Codes | None = None


@dataclass(frozen=True)
class Layout:
    name: str
    # Headers that together identify the format.
    signature: tuple[str, ...] = ()
    source: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    strengths: tuple[Strength, ...] = ()
    closed: bool = False
    # A magnitude of 0.0 that has no type stands for none.
    untyped_zero_is_filler: bool = False
    # A pattern that the start of the file must hold, after the file's name on a line of its own.
    marker: str | None = None
    # For a format without a header: the pattern of its first row, and its columns.
    first_row: str | None = None
    headers: tuple[str, ...] = ()
    date_order: str | None = None
    event_type: str | None = None
    remark: str | None = None
    coded: Mapping[str, Codes] = field(default_factory=dict)
    # The format writes 1 January and 00:00:00 for the parts of a time that are not known.
    pads_times: bool = False
    # The depths that the USGS assigns when it cannot solve for one. Its files do not flag them.
    default_depths_km: tuple[float, ...] = ()
    # Its errors in latitude and longitude are those of the macroseismic epicentre alone.
    errors_are_macroseismic: bool = False
    # For each field, the text that the format writes for an unknown value.
    fillers: Mapping[str, str] = field(default_factory=dict)
    # The format writes in capitals the ids that the source's other files have in small letters.
    lower_ids: bool = False
    # The Windows code page of a file that holds the marker and is not Unicode.
    code_page: int | None = None
    # For a format that these fields cannot describe: a function that makes it a plain table.
    reshape: Callable[[Grid], Grid] | None = None
    # The format's standard headers that we do not read, each written without its blanks. They are
    # not reported as unused, as any further column is.
    unread: str = ""

    def standard_headers(self) -> list[str]:
        """The format's own headers, which are not reported as unused."""
        names = [*self.signature, *self.headers, *self.unread.split()]
        codes = [*self.coded.values(), *(each.labels for each in self.strengths)]
        while codes:
            if code := codes.pop():
                names.append(code.column)
                codes.append(code.otherwise)
        for each in self.strengths:
            names += filter(None, (each.column, each.sigma, each.exponent))
        return names


PLAIN = Layout("plain table")

_ISC_GEM_LABELS = Codes("mo_auth", {"gcmt": "Mw_tensor"}, Codes("s", {"d": "Mw_direct"}))
_ISC_GEM = Layout(
    "ISC-GEM",
    ("date", "lat", "lon", "smajax", "mw", "eventid"),
    source="ISC-GEM",
    columns={
        "eventid": "id",
        "date": "time",
        "lat": "latitude",
        "lon": "longitude",
        "depth": "depth_km",
        "smajax": "location_sigma_km",
        "str1": "strike",
        "dip1": "dip",
        "rake1": "rake",
    },
    strengths=(Strength("mw", "Mw", sigma="unc", labels=_ISC_GEM_LABELS),),
    unread="sminax strike q mo fac mpp mpr mrr mrt mtp mtt str2 dip2 rake2 type",
    closed=True,
)
_FDSN_TEXT = Layout(
    "FDSN text",
    ("EventID", "Time", "Depth/km", "Contributor", "MagType"),
    unread="Catalog ContributorID",
)
_KNMI = Layout(
    "KNMI",
    ("YYMMDD", "TIME", "MAG", "EVALMODE"),
    source="KNMI",
    columns={"YYMMDD": "date", "TIME": "hhmmss", "MAG": "ml"},
    remark="KNMI's files do not mark induced events. If these are, add --event-type induced.",
)
_CPTI_LABELS = {
    **dict.fromkeys(("Mdm", "MIo", "Mio"), "Mw_macroseismic"),
    **dict.fromkeys(("Wmim", "Mpc"), "Mw_mixed"),
    "InsO": "Mw_direct",
}
_CPTI_CODES = Codes("TMwIns", {"MwMT": "Mw_tensor"}, Codes("TMwDef", _CPTI_LABELS))
_EMEC_LABELS = {"w": "Mw", "L": "ML", "S": "MS", "b": "mb", "d": "Md"}
_USGS_DEPTHS = (5, 10, 33, 35)
_AXIS_ERRORS = {"LatUnc": "latitude_sigma_km", "LonUnc": "longitude_sigma_km"}
_SHORT_TIME_HEADERS = dict(zip(("Year", "Mo", "Da", "Ho", "Mi", "Se"), PARTS, strict=True))
_NOA_COLUMNS = "year month day hour minute second latitude longitude depth_km ml"
_NUMBER = r"(?:[-+]?[\d.]+(?:e[-+]?\d+)?|nan)"
_GAP = r"(?:\s*[,;]\s*|\s+)"
_HYPODD_COLUMNS = (
    "id latitude longitude depth_km _ _ _ _ _ _ year month day hour minute second magnitude"
)
_ZMAP_COLUMNS = "longitude latitude year month day magnitude depth_km hour minute second"
_RCMT_COLUMNS = (
    "ev_id date time_orig time_orig_decimals lat_orig long_orig depth Mb Ms region source_type "
    + "_ " * 21
    + "exp "
    + "_ " * 21
    + "scalar_moment strike1 dip1 rake1 _ _ _ Mw _ _"
)
_RCMT_UNREAD = " ".join(
    [
        "dcouple prof half_dur inv_date_string strike2 dip2 rake2 status_flag quality_flag",
        *(f"{w}wave_n_stations {w}wave_n_inv {w}wave_cutoff" for w in "bms"),
        *(f"centroid_{n} delta_centroid_{n}" for n in ("time", "lat", "long", "depth")),
        *(f"m{n} delta_m{n}" for n in ("rr", "ss", "ee", "rs", "re", "se")),
        *(f"eigen_{axis} plunge_{axis} strike_{axis}" for axis in "tnp"),
    ]
)
_HYPODD_EVENT_COLUMNS = "date clock latitude longitude depth_km magnitude erh _ _ id"


def _zmap(columns: str) -> Layout:
    later = len(columns.split()) - 3
    # A row that starts with a year is of another layout.
    row = r"(?i)(?!\s*\d{4})"
    row += rf"\s*(?:{_NUMBER}{_GAP}){{2}}-?\d[\d.]*(?:{_GAP}{_NUMBER}){{{later}}}\s*$"
    return Layout("ZMAP", first_row=row, headers=tuple(columns.split()))


LAYOUTS = (
    Layout(
        "ComCat GeoJSON",
        ("time", "mag", "magType", "net", "geometry z"),
        unread="tz url detail felt cdi mmi alert status tsunami sig code ids sources types nst "
        "dmin rms gap title",
        source="ComCat",
        columns={"time": "epoch_ms", "geometry z": "depth_km", "net": "agency"},
        default_depths_km=_USGS_DEPTHS,
        untyped_zero_is_filler=True,
    ),
    Layout(
        "ComCat CSV",
        ("time", "latitude", "longitude", "depth", "mag", "magType", "type"),
        unread="nst gap dmin rms net depthError magNst status",
        source="ComCat",
        columns={"locationSource": "agency"},
        default_depths_km=_USGS_DEPTHS,
        untyped_zero_is_filler=True,
    ),
    Layout(
        "ComCat's significant earthquakes",
        ("Date", "Time", "Magnitude Type", "ID", "Source", "Location Source", "Magnitude Source"),
        unread="DepthError DepthSeismicStations MagnitudeSeismicStations AzimuthalGap "
        "HorizontalDistance RootMeanSquare Status",
        source="ComCat",
        columns={"Source": "ignore", "Location Source": "agency"},
        default_depths_km=_USGS_DEPTHS,
        date_order="mdy",
        lower_ids=True,
    ),
    Layout(
        "SHARE",
        ("event_id", "Ax", "LatUnc", "MwUnc"),
        unread="TMW",
        source="SHARE",
        columns={"H": "depth_km", "MwUnc": "mw_sigma", **_AXIS_ERRORS},
        pads_times=True,
    ),
    Layout(
        "EMEC",
        ("M_orig", "type", "Mw", "Mw_err", "reference"),
        source="EMEC",
        columns={"reference": "agency", **dict.fromkeys(("type", "Mw", "intensity"), "ignore")},
        strengths=(
            Strength("Mw", "Mw", sigma="Mw_err", labels=Codes("type", {"": "Mw_macroseismic"})),
            Strength("M_orig", "M", labels=Codes("type", _EMEC_LABELS)),
            Strength("intensity", "I0"),
        ),
    ),
    Layout(
        "EMEC's fake events",
        fake_list.SIGNATURE,
        source="EMEC-fakes",
        reshape=fake_list.as_plain_table,
    ),
    Layout(
        "KOERI",
        ("Deprem Kodu", "Olus tarihi", "Olus zamani", "xM"),
        unread="No",
        source="KOERI",
        columns={
            "Deprem Kodu": "id",
            "Olus tarihi": "date",
            "Olus zamani": "time",
            "Enlem": "latitude",
            "Boylam": "longitude",
            "Der(km)": "depth_km",
            "Tip": "event_type",
            "Yer": "place",
        },
        strengths=tuple(
            Strength(label, label, zero_is_filler=True) for label in ("Mw", "ML", "MS", "mb", "Md")
        ),
        closed=True,
        marker="Deprem Kodu",
        code_page=1254,
        fillers={"time": "00:00:01.00"},
    ),
    Layout(
        "NOA",
        source="NOA",
        first_row=r"\s*DATE\s+TIME\s+LAT\.\s+LONG\.\s+DEPTH\s+MAGNITUDE\s*$",
        headers=tuple(_NOA_COLUMNS.split()),
    ),
    Layout(
        "ROMPLUS as relocated by RoSE",
        ("event_index", "raw_time", "raw_lat", "TRes_MAE"),
        unread="raw_lon raw_depth Nsta Npha gap TRes_MAD",
        source="ROMPLUS",
        columns={"event_index": "id", "magnitude": "ml", "source": "agency"},
    ),
    Layout(
        "BGS",
        ("yyyy-mm-dd", "hh:mm:ss.ss", "ML", "Nsta", "locality"),
        unread="RMS",
        source="BGS",
        columns={"yyyy-mm-dd": "date", "hh:mm:ss.ss": "time", "intensity": "max_intensity"},
    ),
    Layout(
        "CPTI15",
        ("LatDef", "LonDef", "MwDef", "EqID"),
        unread="N Sect TIoDef RefM MdpN LatM LonM TepiM Io MwM ErMwM TMwM RefIns LatIns LonIns "
        "DepIns MwIns ErMwIns RefMwIns CPTI11id",
        source="CPTI15",
        columns={
            "EqID": "id",
            **_SHORT_TIME_HEADERS,
            "LatDef": "latitude",
            "LonDef": "longitude",
            "DepDef": "depth_km",
            "EpicentralArea": "place",
            "MainRef": "agency",
            "ErrLatM": "latitude_sigma_km",
            "ErrLonM": "longitude_sigma_km",
        },
        strengths=(
            Strength("MwDef", "Mw", sigma="ErMwDef", labels=_CPTI_CODES),
            Strength("IoDef", "I0"),
            Strength("Imax", "Imax"),
        ),
        coded={"location_basis": Codes("TLDef", dict.fromkeys(("MM", "MI"), "macroseismic"))},
        closed=True,
        errors_are_macroseismic=True,
    ),
    Layout(
        "ESHM20 extract",
        ("longitude", "latitude", "time", "magnitude", "mc_current", "bg_eshm"),
        unread="_",
        source="ESHM20",
        columns={"magnitude": "mw"},
        pads_times=True,
    ),
    Layout(
        "GHEC",
        ("En", "Source", "Year", "EpDet", "MUnc", "MType", "GEHid"),
        unread="Msource MDet MDPSource MDPn MDPIx MDPsc Remarks",
        source="GHEC",
        columns={
            **_SHORT_TIME_HEADERS,
            **_AXIS_ERRORS,
            "GEHid": "id",
            "Source": "agency",
            "Area": "place",
            "Lat": "latitude",
            "Lon": "longitude",
            "Dep": "depth_km",
        },
        strengths=(
            Strength("M", "M", sigma="MUnc", labels=Codes("MType", _EMEC_LABELS | {"s": "MS"})),
            Strength("Io", "I0"),
        ),
        closed=True,
    ),
    Layout(
        "AFAD",
        ("Date", "Type", "Magnitude", "EventID", "TimeName", "MagnitudeName"),
        unread="TypeName",
        source="AFAD",
        columns={
            "Type": "magnitude_type",
            "TimeName": "agency",
            "MagnitudeName": "magnitude_agency",
        },
        date_order="dmy",
        pads_times=True,
        fillers={"place": "-"},
    ),
    Layout(
        "GII",
        ("Date", "Time(UTC)", "Millisecond", "Md", "Mb", "Region", "Type"),
        source="GII",
        # Its types only tell the felt earthquakes from the others.
        columns={"Millisecond": "milliseconds", "Type": "ignore"},
        pads_times=True,
    ),
    Layout(
        "EPICA extract",
        ("lon", "lat", "mag", "date", "loc", "reg"),
        source="EPICA",
        columns={"mag": "mw", "loc": "place"},
    ),
    Layout(
        "EMSC CSV",
        ("Time UTC", "Magnitude Type", "Region Name", "Eqid"),
        source="EMSC",
        columns={"Depth Type": "is_depth_fixed"},
    ),
    Layout(
        "EMSC GeoJSON",
        ("unid", "flynn_region", "evtype"),
        unread="source_id source_catalog id geometryz",
        source="EMSC",
        columns={"unid": "id", "flynn_region": "place", "evtype": "event_type", "auth": "agency"},
    ),
    replace(
        _ISC_GEM, name="ISC-GEM supplement", source="ISC-GEM-S", marker=r"(?i)\A.*\n.*supplement"
    ),
    _ISC_GEM,
    Layout(
        "RCMT",
        ("ev_id", "time_orig", "lat_orig", "scalar_moment"),
        unread=_RCMT_UNREAD,
        source="RCMT",
        columns={
            "ev_id": "id",
            "date": "date",
            "time_orig": "time",
            "time_orig_decimals": "tenths",
            "lat_orig": "latitude",
            "long_orig": "longitude",
            "depth": "depth_km",
            "region": "place",
            **{f"{name}1": name for name in PLANE},
        },
        strengths=(
            Strength("Mw", "Mw"),
            Strength("scalar_moment", "M0", exponent="exp", filler="99.999"),
            Strength("Mb", "mb", zero_is_filler=True),
            # Two rows have 0.4 and 0.5, for events of Mw 5.0 and 5.7.
            Strength("Ms", "MS", zero_is_filler=True, least=2),
        ),
        closed=True,
        first_row=r"""\W?[A-Z]\d{6,12}[A-Z]\W*[,;\t]\W*\d+[-/.]\d+[-/.]\d+""",
        headers=tuple(_RCMT_COLUMNS.split()),
    ),
    Layout(
        "SI-Hex",
        ("IDENTIFIANT", "HEURE", "PROFONDEUR", "AUTEUR", "Mw"),
        source="SI-Hex",
        columns={
            "IDENTIFIANT": "id",
            "HEURE": "time",
            "PROFONDEUR": "depth_km",
            "AUTEUR": "agency",
        },
        date_order="dmy",
    ),
    replace(_FDSN_TEXT, source="SED", marker=r"ch\.ethz\.sed/"),
    replace(_FDSN_TEXT, source="ISIDe", marker=r"\|(BULLETIN-(INGV|VAX|SISPICK)|SURVEY-INGV)"),
    _FDSN_TEXT,
    replace(
        _KNMI,
        marker=r"(?i)\A.*induced",
        event_type="induced",
        remark="its events are taken as induced, since KNMI says so only in the name of the file.",
    ),
    replace(_KNMI, marker=r"(?i)\A.*tectonic", remark=None),
    _KNMI,
    Layout(
        "hmtk CSV",
        ("eventID", "year", "sigmaMagnitude"),
        columns={"comment": "place"},
        unread="Identifier timeError SemiMinor90 ErrorStrike depthError flag",
    ),
    *(
        Layout(
            "hypoDD's events",
            columns={"clock": "hhmmsscc"},
            first_row=rf"\s*\d{{6,8}}\s+\d{{1,8}}(?:\s+{_NUMBER}){{7}}(?:\s+\d+){{{1 + more}}}\s*$",
            headers=(*_HYPODD_EVENT_COLUMNS.split(), *"_" * more),
        )
        # In event.dat and event.sel, version 2 may add a flag after the id.
        for more in (0, 1)
    ),
    *(
        Layout(
            "hypoDD",
            first_row=rf"\s*\d+(?:\s+{_NUMBER}){{9}}\s+\d{{4}}(?:\s+{_NUMBER}){{{6 + more}}}\s*$",
            headers=(*_HYPODD_COLUMNS.split(), *"_" * more),
        )
        # After the magnitude, hypoDD.reloc has seven columns and hypoDD.loc one.
        for more in (7, 1)
    ),
    _zmap(_ZMAP_COLUMNS),
    _zmap(_ZMAP_COLUMNS.removesuffix(" second")),
    _zmap(f"{_ZMAP_COLUMNS} _ _ magnitude_sigma"),
)
