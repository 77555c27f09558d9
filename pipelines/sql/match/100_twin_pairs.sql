-- One row is two entries of different clusters that differ by one slip, such as a mistyped hour,
-- within the limits that the rulebook gives for that slip.
-- Dropped after match/twins.
with keyed as (
    -- Each key leaves out one field of the time, so that two times which differ only there share
    -- it. The last two keys find a twin in the hour or the day before.
    select
        *,
        unnest(if(has_clock, [
            hash(1, hour_no), hash(2, day_no, minute_of_hour),
            hash(3, year, month, minute_of_day), hash(4, year, day, minute_of_day),
            hash(5, month, day, minute_of_day),
            hash(6, year, least(month, day), greatest(month, day), minute_of_day),
            hash(1, hour_no - 1), hash(2, day_no - 1, minute_of_hour)
        ], [])) as slot,
        unnest([true, true, true, true, true, true, false, false]) as is_own_slot
    from twin_candidates
    where has_clock
),

vague as (
    select
        *,
        year + unnest([-1, 0, 1]) as near_year
    from twin_candidates
    where not has_clock and (day is null or year < 1900)
),

meetings as (
    select
        later.entry_no,
        earlier.entry_no as other_no
    from keyed as later
    inner join keyed as earlier on later.slot = earlier.slot
    where
        earlier.is_own_slot and later.entry_no > earlier.entry_no
        and later.cluster_no != earlier.cluster_no
        and (later.source_no != earlier.source_no or later.may_repeat)
        and (
            abs(later.time_s - earlier.time_s) < 60
            or abs(later.latitude - earlier.latitude) + abs(later.longitude - earlier.longitude) < 2
        )

    union

    select
        vague.entry_no,
        other.entry_no as other_no
    from vague
    inner join twin_candidates as other on vague.near_year = other.year
    where
        (vague.year = other.year or (vague.month = other.month and vague.day = other.day))
        and vague.cluster_no != other.cluster_no and vague.source_no != other.source_no
        and abs(vague.latitude - other.latitude) + abs(vague.longitude - other.longitude) < 4
),

measured as (
    select
        meetings.*,
        one.cluster_no,
        other.cluster_no as other_cluster_no,
        one.year,
        abs(one.time_s - other.time_s) as apart_s,
        distance_km(one.latitude, one.longitude, other.latitude, other.longitude) as apart_km,
        round(abs(one.size - other.size), 2) as size_difference,
        greatest(one.size, other.size) as size,
        one.year = other.year as share_year,
        one.has_clock and other.has_clock as have_clocks,
        one.has_seconds and other.has_seconds as have_seconds,
        one.month = other.month and one.day = other.day as share_date,
        (one.day is null or other.day is null) and coalesce(one.month = other.month, true)
            as lacks_date,
        least(abs(one.latitude - other.latitude), abs(one.longitude - other.longitude)) <= 0.1
            as share_coordinate
    from meetings
    inner join twin_candidates as one on meetings.entry_no = one.entry_no
    inner join twin_candidates as other on meetings.other_no = other.entry_no
),

judged as (
    select
        measured.*,
        slips.slip,
        slips.sequence_distance_km,
        slips.row_no as slip_no,
        case slips.slip when 'minute' then 60 when 'hour' then 3600 when 'date' then 86400 end
            as unit_s,
        abs(measured.apart_s - coalesce(round(measured.apart_s / unit_s) * unit_s, 0)) as left_s
    from measured
    inner join slips
        on
            measured.apart_km <= slips.distance_km
            and measured.size_difference <= slips.magnitude_difference
            and measured.size >= slips.min_mw and measured.year <= coalesce(slips.end_year, 9999)
    where
        if(
            slips.time_window_s is null,
            not measured.have_clocks and measured.share_year = (slips.slip != 'year'),
            measured.have_clocks and left_s <= slips.time_window_s
        )
        and coalesce(measured.have_seconds = slips.have_seconds, true)
        and coalesce(measured.apart_s > unit_s / 2, true)
        and case slips.slip
            when 'magnitude' then measured.have_clocks or measured.share_date
            -- One digit of the minute.
            when 'minute'
                then round(measured.apart_s / 60) in (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 30, 40, 50)
            when 'hour' then measured.apart_s < 86400 - 1800
            when 'epicentre' then measured.share_coordinate
            when 'missing date' then measured.lacks_date
            else true
        end
)

select
    entry_no,
    other_no,
    cluster_no,
    other_cluster_no,
    slip,
    slip_no,
    apart_km,
    size_difference,
    sequence_distance_km
from judged
