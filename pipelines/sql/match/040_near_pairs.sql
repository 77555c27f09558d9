-- One row is two entries near in time, perhaps after a shift for local time or the calendar.
-- Two rows of one file are two earthquakes, unless their source is known to repeat itself.
-- The entry with the wider window searches, and its windows judge the pair.
-- Dropped after match/crowded_pairs.
with clock_shifts as (
    select 0 as shift_s
    union
    select unnest(local_time_offsets_h) * 3600 as shift_s from settings
    union
    select unnest(local_time_offsets_h) * -3600 as shift_s from settings
),

calendar_shifts as (
    -- The days between the Julian and Gregorian calendars in the entry's century. For 1500-1799
    -- both 10 and 11 are tried, the two that Grünthal et al. (2009) searched for.
    select
        entry_no,
        unnest(list_distinct([
            year // 100 - year // 400 - 2,
            if(year between 1500 and 1799, 10, null),
            if(year between 1500 and 1799, 11, null)
        ])) * 86400 as shift_s
    from searchable
    where year between 300 and 1923 and match_coarseness < coarseness('month')
),

searches as (
    select
        searchable.*,
        clock_shifts.shift_s
    from searchable
    inner join clock_shifts
        on
            (clock_shifts.shift_s = 0 or searchable.match_coarseness < coarseness('day'))
            -- Of two entries with equal windows the earlier one searches, so entries with the
            -- narrowest window need no negative shift.
            and (
                clock_shifts.shift_s >= 0
                or searchable.time_window_s > (select min(m.time_window_s) from searchable as m)
            )

    union all

    select
        searchable.*,
        unnest([calendar_shifts.shift_s, -calendar_shifts.shift_s]) as shift_s
    from searchable
    inner join calendar_shifts on searchable.entry_no = calendar_shifts.entry_no
),

levels as (
    select
        searchable.window_no,
        searchable.time_window_s,
        searchable.time_window_s * settings.doubt_factor as reach_s,
        min(searchable.year) - 2 as first_year,
        max(searchable.year) + 2 as last_year
    from searchable
    cross join settings
    group by all
),

targets as (
    -- Slots of twice the reach turn the search in time into an equality join.
    select
        searchable.entry_no,
        searchable.source_no,
        searchable.file_no,
        searchable.time_s,
        searchable.time_window_s,
        levels.window_no,
        floor((searchable.time_s - levels.reach_s) / (2 * levels.reach_s))::bigint
        + unnest([0, 1]) as slot
    from searchable
    inner join levels
        on
            searchable.time_window_s <= levels.time_window_s
            and searchable.year between levels.first_year and levels.last_year
),

slotted_searches as (
    select
        searches.*,
        searches.time_window_s * settings.doubt_factor as reach_s,
        floor((searches.time_s + searches.shift_s) / (2 * reach_s))::bigint as slot
    from searches
    cross join settings
),

relistings as (
    -- The other files that hold an older revision of an entry.
    select
        latest.entry_no,
        older.file_no
    from reported_entries as older
    inner join reported_entries as latest
        on older.source = latest.source and older.repeat_of = latest.source_id
    where older.file_no != latest.file_no
),

near as (
    select
        search.entry_no,
        targets.entry_no as other_no,
        search.shift_s::integer as shift_s,
        if(search.source_no = targets.source_no, search.file_no, null) as file_no,
        if(search.source_no = targets.source_no, targets.file_no, null) as other_file_no
    from slotted_searches as search
    inner join targets on search.window_no = targets.window_no and search.slot = targets.slot
    where
        (search.time_window_s > targets.time_window_s or search.entry_no < targets.entry_no)
        and abs(targets.time_s - search.time_s - search.shift_s)
        <= if(search.shift_s = 0, search.reach_s, search.time_window_s)
        and case
            when search.source_no != targets.source_no then true
            when search.shift_s != 0 then false
            -- Two downloads or versions of one source may give an earthquake different ids.
            when search.file_no != targets.file_no then true
            else
                search.match_coarseness = coarseness('second')
                and abs(targets.time_s - search.time_s) <= search.duplicate_window_s
        end
)

select
    near.entry_no,
    near.other_no,
    near.shift_s
from near
anti join relistings as one on near.entry_no = one.entry_no and near.other_file_no = one.file_no
anti join relistings as other on near.other_no = other.entry_no and near.file_no = other.file_no
