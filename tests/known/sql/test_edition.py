"""An edition's summaries, against the statistics of the standard library."""

from math import sqrt
from statistics import mean, stdev

from tables_sql import DAY_S, check, columns, entries_of, listed, row, run, table


def test_a_converted_mw_is_paired_with_the_tensor_of_its_event():
    cases = [
        ((0.25, True, True), row(mw=5.25, mw_sigma=0.25)),
        ((-0.26, False, False), row(mw=4.74, mw_sigma=0.25, time_s=2.0 * DAY_S)),
        (None, row(mw=None)),
        (None, row(polygon=None)),
        (None, row(is_circular=True)),
    ]
    rows = run(
        "edition/tensor_pairs",
        cases=entries_of(
            cases, source="A", strength_type="ML", conversion="", polygon="CRO", mw=5.1,
            mw_sigma=0.3, is_circular=False, time_s=1.5 * DAY_S,
        ),
        event_strengths="select *, cluster_no as event_id, entry_no as year from cases",
        measured="select cluster_no as event_id, 5.0::double as mw, time_s from cases",
    )  # fmt: skip
    check(
        cases, rows, lambda r: (float(r["difference"]), r["is_covered"], r["is_judged"]), by="year"
    )


def test_bias_and_scatter_are_those_of_the_held_out_pairs():
    differences = [0.37, -0.21, 0.05, 0.13, 0.44, -0.02, 0.19]
    pairs = [row(difference=each, is_covered=abs(each) < 0.2) for each in differences]
    pairs += [row(difference=0.9, is_judged=False, conversion="eq1")]
    # By source: the number of its pairs, their one difference, and if it meets the target.
    sources = {
        "B": (30, -0.1, True), "C": (30, 0.11, False), "D": (29, 0.0, None), "E": (30, 0.0, None),
    }  # fmt: skip
    for source, (count, difference, _) in sources.items():
        pairs += [row(source=source, difference=difference)] * count
    pairs += [row(source="F"), row(source="G", is_judged=False)]
    usual = row(
        source="A", strength_type="ML", conversion="eq2", difference=0.0, is_judged=True,
        is_covered=True,
    )  # fmt: skip
    used = [(source, "ML", source != "E") for source in "AABCDEFG"] + [("A", "mb", True)]
    rows = run(
        "edition/harmonisation",
        pairs=table(usual, *pairs),
        tensor_pairs="select * replace (difference::decimal(4, 2) as difference) from pairs",
        event_strengths=listed("source strength_type is_used", *used),
    )
    assert rows[0] == row(
        source="A", strength_type="ML", conversion="eq1; eq2", pair_count=8, judged_count=7,
        covered_count=4, used_count=2, bias=round(mean(differences), 3),
        bias_sigma=round(stdev(differences) / sqrt(7), 3), scatter=round(stdev(differences), 3),
        covered_share=0.571, meets_target=None,
    )  # fmt: skip
    assert columns(rows[1:5], "meets_target") == [meets for *_, meets in sources.values()]
    assert columns(rows[5:], "covered_share") == [1, None]


def test_events_are_counted_by_century():
    events = [(-1, 6.0), (1899, 4.0), (1900, 5.5), (1950, 3.5), (1999, 4.5)]
    catalogue = listed("source polygon year mw", *(("A", "CRO", *each) for each in events))
    rows = run("edition/coverage", catalogue=catalogue)
    assert columns(rows, "century event_count mw_min mw_max") == [
        (-100, 1, 6, 6), (1800, 1, 4, 4), (1900, 3, 3.5, 5.5),
    ]  # fmt: skip


def test_a_step_needs_30_pairs_of_two_sources_within_twenty_years():
    steps = [round(0.13 + (n * 7 % 11 - 5) / 17, 2) for n in range(30)]
    events = [(n, 1980 + n % 20, step) for n, step in enumerate(steps)]
    events += [(100 + n, 1979, 0.5) for n in range(29)] + [(200, 2000, 0.5)]
    rows = run(
        "edition/steps",
        events=listed("event_id year step", *events),
        catalogue="""
            select *, 'CRO' as polygon, 5.0 as mw, 'A' || event_id as mw_entry_id from events
        """,
        # B's lowest Mw counts, but not one of a repeated row.
        entries="""
            select event_id, source, name || event_id as entry_id, 5 + step + more as mw, reason
            from events, (values
                ('A', 'A', 0, ''), ('B', 'B', 0, ''), ('B', 'C', 1, ''),
                ('B', 'D', -1, 'repeated id'), ('E', 'E', null, '')
            ) kinds(source, name, more, reason)
        """,
    )
    assert rows == [
        row(
            polygon="CRO", start_year=1980, end_year=1999, source="A", other_source="B",
            pair_count=30, mw_step=round(mean(steps), 2), scatter=round(stdev(steps), 2),
        )
    ]  # fmt: skip
