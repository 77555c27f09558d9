"""Strengths to Mw, by the manual's "Converting to Mw" and the rulebook's hierarchies."""

from math import hypot, log10, sqrt

from tables_sql import check, columns, entries_of, listed, pick, place, row, run, table, views


def test_a_strength_is_direct_if_it_is_a_tensors_or_a_measured_moment():
    tensors = row(gives_moment_tensors=True)
    cases = [
        ((199005, False, False, False), {}),
        ((199001, False, False, False), row(month=None)),
        ((199005, True, False, False), row(is_regional=True)),
        ((199005, True, True, True), row(reported_type="Mwr", is_moment_tensor=True)),
        ((199005, False, True, True), tensors),
        ((199005, False, True, True), tensors | row(strength_type="M0")),
        ((199005, False, False, False), tensors | row(strength_type="mb")),
        ((199005, False, False, True), row(evidence="seismic moment")),
    ]
    entries = entries_of(
        cases, polygon_no=1, is_offshore=False, depth_km=float, is_macroseismic=False,
        is_extrapolated_by_source=False, strength_no=0, strength_type="Mw", strength=5.0,
        strength_sigma=float, evidence=str, year=1990, month=5, is_regional=False,
        reported_type=str, is_moment_tensor=False, gives_moment_tensors=False,
    )  # fmt: skip
    rows = run("convert/placed_strengths", cases=entries, **views("reported_strengths placed"))
    check(cases, rows, "month_no is_regional is_tensor is_direct")


SOURCES = listed(
    "source_no source_key is_special_study", (1, "a", False), (2, "b", True), (3, "c", False)
)
STRENGTH = row(
    polygon_no=1, month_no=199005, is_offshore=False, strength_type="ML", is_direct=False,
    strength_no=0, strength=5.0, strength_sigma=float, is_tensor=False, is_regional=False,
    depth_km=7.0, is_macroseismic=False, is_extrapolated_by_source=False, evidence=str,
)  # fmt: skip
RULE = row(
    row_no=0, source="A", strength_type="ML", polygon_no=int, rank=1, chain="", evidence=str,
    measured_sigma=float, may_copy_tensors=bool, start_year=int, start_month=int, end_year=int,
    end_month=int, onshore_only=bool, except_tensors=bool,
)  # fmt: skip


def ranked(cases, *rules):
    """The strengths are of source A, unless a case names another."""
    of_a = [(None, *(row(source_no=1) | each for each in entries)) for _, *entries in cases]
    return run(
        "convert/hierarchy_rows",
        "convert/ranked_strengths",
        placed_strengths=entries_of(of_a, **STRENGTH),
        present_sources=SOURCES,
        hierarchies=table(RULE, *(each | row(row_no=n) for n, each in enumerate(rules))),
        chains=listed("chain needs_depth", ("", False), ("deep", True), ("flat", False)),
        settings=row(moment_tensor_sigma=0.06, seismic_moment_sigma=0.3, macroseismic_sigma=0.42),
    )


def test_a_row_is_the_sources_own_or_else_any_sources_a_studys_or_the_fallbacks():
    owners = ["B", "any_source", "special_study", "fallback"]
    types = ["ML", "MS", "mb", "Md"]
    # Each owner has rows for one type more than the one before it.
    rules = [
        row(source=owner, strength_type=kind, rank=rank)
        for rank, owner in enumerate(owners, 1)
        for kind in types[:rank]
    ]
    cases = [
        ((1, False), row(source_no=2, strength_type="ML")),
        ((2, False), row(source_no=2, strength_type="MS")),
        ((3, False), row(source_no=2, strength_type="mb")),
        ((4, True), row(source_no=2, strength_type="Md")),
        ((4, True), row(source_no=3, strength_type="mb")),
        ((None, None), row(source_no=2, strength_type="I0")),
    ]
    check(cases, ranked(cases, *rules), "rank is_fallback")


def test_a_row_for_the_polygon_comes_first_and_then_one_that_is_in_force_and_then_the_last():
    cases = [
        (1, row(polygon_no=2)),
        (3, {}),
        (4, row(month_no=200101)),
        (5, row(strength_type="Mw", is_direct=True)),
        (6, row(strength_type="Mw")),
    ]
    rules = [
        row(rank=1, polygon_no=2), row(rank=2), row(rank=3), row(rank=4, start_year=2000),
        row(rank=5, strength_type="Mw"), row(rank=6, strength_type="Mw", except_tensors=True),
    ]  # fmt: skip
    check(cases, ranked(cases, *rules), "rank")


def test_why_a_strength_is_refused():
    rules = [
        row(start_year=2001, start_month=8, end_year=2003, end_month=2),
        row(strength_type="MS", start_year=1908, end_year=1990),
        row(strength_type="I0", onshore_only=True),
        row(strength_type="Md", chain="unused"),
    ]
    used = ("", None)
    cases = [
        ((None, "not used before 2001-08"), row(month_no=200107)),
        (used, row(month_no=200108)),
        (used, row(month_no=200302)),
        (used, row(month_no=200302, is_offshore=True)),
        ((None, "not used after 2003-02"), row(month_no=200303)),
        ((None, "not used before 1908"), row(strength_type="MS", month_no=190712)),
        (used, row(strength_type="MS", month_no=190801)),
        (used, row(strength_type="MS", month_no=199012)),
        ((None, "not used after 1990"), row(strength_type="MS", month_no=199101)),
        (used, row(strength_type="I0")),
        ((None, "not used offshore"), row(strength_type="I0", is_offshore=True)),
        ((None, "not used for this source"), row(strength_type="Md")),
        ((None, "no rule for this type"), row(strength_type="mb")),
    ]
    check(cases, ranked(cases, *rules), "chain refusal")


def test_the_evidence_and_the_least_error_of_a_strength():
    rules = [
        row(measured_sigma=0.2, chain="flat"),
        row(strength_type="I0", measured_sigma=0.5, chain="deep", evidence="mixed"),
    ]
    cases = [
        (("instrumental", 0.2, None, False), row(is_offshore=True)),
        (("moment tensor", 0.06, None, False), row(is_tensor=True, is_direct=True)),
        (("seismic moment", 0.3, None, False), row(is_direct=True, evidence="seismic moment")),
        (("macroseismic", 0.42, None, False), row(is_macroseismic=True)),
        (("macroseismic", 0.5, 7, False), row(strength_type="I0", is_macroseismic=True)),
        (("mixed", 0.5, 7, True), row(strength_type="I0", is_offshore=True)),
    ]
    check(cases, ranked(cases, *rules), "evidence measured_sigma depth_km is_offshore_intensity")


RELATION = row(
    relation=str, to_type="Mw", form="polynomial", c0=0.0, c1=1.0, c2=0.0, c_log_depth=0.0,
    valid_min=float, valid_max=float, sigma=float, v0=float, v1=0.0, v2=0.0, v3=0.0, v4=0.0,
    v_h=0.0, v_hh=0.0, v_xh=0.0,
)  # fmt: skip
# The coefficients are those of Grünthal et al. (2009), eqs. 2, 6 and 9; the rest is synthetic.
RELATIONS = table(
    RELATION,
    row(relation="ml", c0=0.53, c1=0.646, c2=0.0376, sigma=0.3),
    row(relation="mb", form="square_root", c0=8.17, c1=42.04, c2=-6.42, valid_max=6.0),
    row(relation="log", form="logarithm", c0=-6.1, c1=0.7),
    row(
        relation="felt",
        to_type="ML",
        c0=-1.44,
        c1=0.787,
        c_log_depth=1.19,
        v0=0.1,
        v1=0.02,
        v_h=0.05,
    ),
    row(relation="open", c0=0.5, valid_max=4.0),
    row(relation="open", c0=0.2, valid_min=4.0),
    row(relation="pieces", c0=0.5, valid_min=2.0, valid_max=4.0),
    row(relation="pieces", c0=0.2, valid_min=4.0, valid_max=5.0),
    row(relation="pieces", c0=-0.3, valid_min=6.0, valid_max=7.0),
)


def check_conversions(cases, names, extrapolate=True):
    entries = entries_of(cases, chain="", strength=5.0, strength_sigma=float, depth_km=float)
    rows = run(
        "convert/conversions",
        ranked_strengths=entries,
        chains="""
            select distinct chain, list_filter(string_split(chain, ' + '), lambda name: name != '')
                as relation_names, chain like 'felt%' as needs_depth
            from ranked_strengths
        """,
        relations=RELATIONS,
        settings=row(default_depth_km=12.0, extrapolate=extrapolate),
    )
    key = "chain strength strength_sigma depth_km"
    numbers = dict(
        zip(columns(entries.to_pylist(), key), entries["entry_no"].to_pylist(), strict=True)
    )
    assert sorted(columns(rows, "conversion_no")) == list(range(1, len(cases) + 1))
    check(cases, [each | row(entry_no=numbers[pick(each, key)]) for each in rows], names)


def from_ml(ml):
    return 0.0376 * ml**2 + 0.646 * ml + 0.53


def from_mb(mb):
    return 8.17 - sqrt(42.04 - 6.42 * mb)


def from_log(x):
    return -6.1 + 0.7 * log10(x)


def from_felt(intensity, depth_km):
    return 0.787 * intensity + 1.19 * log10(depth_km) - 1.44


def carried(relation, x, sigma):
    """The error that a relation passes on, by its numerical derivative."""
    return sigma * (relation(x * (1 + 1e-6)) - relation(x * (1 - 1e-6))) / (2e-6 * x)


def test_each_form_gives_its_value_and_passes_on_the_error_by_its_slope():
    def case(chain, x, sigma, mw, mw_sigma, basis, **values):
        expected = round(mw, 2), mw_sigma and round(mw_sigma, 2), basis
        return expected, row(chain=chain, strength=x, strength_sigma=sigma, **values)

    ml = from_felt(7.5, 23)
    ml_sigma = sqrt(0.1 + 0.02 * 7.5 + 0.05 * log10(23) + (0.787 * 0.5) ** 2)
    cases = [
        case("", 5.123, 0.234, 5.123, 0.234, "complete"),
        case("", 5.1, None, 5.1, None, "none"),
        case("ml", 4.3, None, from_ml(4.3), 0.3, "complete"),
        case("ml", 6.3, 0.7, from_ml(6.3), hypot(0.3, carried(from_ml, 6.3, 0.7)), "complete"),
        case("mb", 5.2, 0.4, from_mb(5.2), carried(from_mb, 5.2, 0.4), "partial"),
        case("mb", 5.3, None, from_mb(5.3), None, "none"),
        case("mb + ml", 5.3, None, from_ml(from_mb(5.3)), 0.3, "partial"),
        case("log", 3e16, 9e16, from_log(3e16), carried(from_log, 3e16, 9e16), "partial"),
        case("log", 0.5, None, from_log(0.5), None, "none"),
        case(
            "felt + ml", 7.5, 0.5, from_ml(ml), hypot(0.3, carried(from_ml, ml, ml_sigma)),
            "complete", depth_km=23.0,
        ),
    ]  # fmt: skip
    check_conversions(cases, "mw mw_sigma mw_sigma_basis")


def test_a_depth_that_is_blank_zero_or_negative_takes_the_default():
    def case(depth_km, used_km):
        expected = round(from_felt(7, used_km), 2), depth_km != used_km
        return expected, row(chain="felt", strength=7.0, depth_km=depth_km)

    cases = [case(None, 12), case(0.0, 12), case(-1.5, 12), case(0.5, 0.5)]
    check_conversions(
        [*cases, ((round(from_ml(5), 2), False), row(chain="ml"))], "mw uses_default_depth"
    )


def test_a_value_takes_the_piece_that_holds_it_or_else_the_nearest():
    def cases(*triples):
        return [((mw, beyond), row(chain="pieces", strength=x)) for x, mw, beyond in triples]

    inside = cases((2.0, 2.5, False), (3.9, 4.4, False), (4.0, 4.2, False), (7.0, 6.7, False))
    inside.append(((4.2, False), row(chain="open", strength=4.0)))
    outside = cases((1.9, 2.4, True), (5.4, 5.6, True), (5.6, 5.3, True), (7.1, 6.8, True))
    check_conversions(inside + outside, "mw is_extrapolated")
    refused = [((None, True), entry) for _, entry in outside]
    check_conversions(inside + refused, "mw is_extrapolated", extrapolate=False)


def test_a_value_without_a_root_or_a_logarithm_or_of_10_or_more_gives_no_mw():
    cases = [
        ((round(from_mb(6.5), 2), True), row(chain="mb", strength=6.5)),
        ((round(from_ml(from_mb(6.1)), 2), True), row(chain="mb + ml", strength=6.1)),
        ((None, True), row(chain="mb + ml", strength=6.6)),
        ((None, False), row(chain="log", strength=0.0)),
        ((None, False), row(chain="log", strength=-0.5)),
        ((9.99, False), row(strength=9.99)),
        ((None, False), row(strength=10.0)),
    ]
    check_conversions(cases, "mw is_extrapolated")


def test_the_steps_are_told_with_their_depth_and_range():
    def felt(depth_km):
        sigma = sqrt(0.1 + 0.02 * 7 + 0.05 * log10(depth_km))
        return f"felt: ML {from_felt(7, depth_km):.2f} ± {sigma:.2f} at {depth_km} km"

    sigma = carried(from_mb, from_felt(7, 12), sqrt(0.24 + 0.05 * log10(12)))
    second = f"mb: Mw {from_mb(from_felt(7, 12)):.2f} ± {sigma:.2f}"
    beyond = " (outside the validity range)"
    cases = [
        (("as given", "as given"), {}),
        (("felt", felt(5)), row(chain="felt", strength=7.0, depth_km=5.0)),
        (("felt + mb", f"{felt(12)} (default); {second}"), row(chain="felt + mb", strength=7.0)),
        (("pieces", "pieces: Mw 5.20"), row(chain="pieces")),
        (("pieces", f"pieces: Mw 5.60{beyond}"), row(chain="pieces", strength=5.4)),
        (("log", "log: no value"), row(chain="log", strength=0.0)),
        (("mb + ml", f"mb: no value{beyond}"), row(chain="mb + ml", strength=6.6)),
    ]
    check_conversions(cases, "conversion steps")


def converted(cases, default_sigma):
    entries = entries_of(
        cases, strength_no=0, rank=1, refusal=str, is_moment_tensor=False, is_regional=False,
        is_fallback=False, may_copy_tensors=False, is_offshore_intensity=False, evidence=str,
        is_extrapolated_by_source=False, is_a_magnitude=True, measured_sigma=float, mw=5.0,
        mw_sigma=float, mw_sigma_basis="none", is_extrapolated=False, chain="", strength=5.0,
        strength_sigma=float, depth_km=float,
    )  # fmt: skip
    # Other chains, strengths, errors and depths have conversions too, which do not apply.
    others = "chain || 'x' as chain", "-1 as strength", "1 as strength_sigma", "1 as depth_km"
    rows = run(
        "convert/converted_strengths",
        cases=entries,
        ranked_strengths="select * replace (entry_no::varchar as chain) from cases",
        conversions=" union all ".join([
            "select *, 0 as conversion_no from ranked_strengths",
            *(f"select * replace ({each}), 1 from ranked_strengths" for each in others),
        ]),
        settings=table(row(default_mw_sigma=float), row(default_mw_sigma=default_sigma)),
    )  # fmt: skip
    check(cases, rows, "sigma sigma_basis")
    assert set(columns(rows, "conversion_no")) == {0}


def test_an_error_is_reported_or_else_measured_or_else_assumed():
    complete, partial = (row(mw_sigma=0.1, mw_sigma_basis=b) for b in ("complete", "partial"))
    tensor = complete | row(is_moment_tensor=True)
    cases = [
        ((0.1, "complete"), complete | row(measured_sigma=0.2)),
        ((0.2, "measured"), tensor | row(measured_sigma=0.2)),
        ((0.1, "complete"), tensor | row(measured_sigma=0.1)),
        ((0.2, "measured"), partial | row(measured_sigma=0.2)),
        ((0.1, "partial"), partial | row(measured_sigma=0.1)),
        ((0.2, "measured"), row(measured_sigma=0.2)),
        ((0.3, "assumed"), {}),
        ((None, "assumed"), row(mw=None)),
    ]
    converted(cases, 0.3)
    converted([((None, "none"), {})], None)


def test_the_best_strength_has_an_mw_within_its_range_and_then_the_lowest_rank():
    beyond, blank = row(is_extrapolated=True), row(mw=None)
    cases = [
        ((2, 5.0), row(rank=2), row(rank=1), row(rank=1)),
        ((2, 5.0), beyond, row(rank=2)),
        # For matching, the reported magnitude stands in for an Mw that is missing or extrapolated.
        ((2, 4.5), blank, beyond | row(rank=2)),
        ((1, 5.0), beyond | row(magnitude=None)),
        ((2, 4.5), blank | row(magnitude=None), blank),
        ((1, 5.0), row(magnitude=None), {}),
    ]
    rows = run(
        "convert/best_strengths",
        cases=entries_of(cases, mw=5.0, magnitude=4.5, rank=1, is_extrapolated=False, sigma=0.3),
        converted_strengths="""
            select * replace (100 * cluster_no as entry_no), place_no as strength_no, '' as evidence
            from cases
        """,
    )
    check(cases, rows, lambda each: (place(each["strength_no"]), each["size"]))
