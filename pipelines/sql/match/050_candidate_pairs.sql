-- One row is two entries that are, or may be, one earthquake. The pair is firm if doubt is null.
-- Dropped after account/entries.
with measured as (
    -- Each difference is a share of its window, so 1 is the edge.
    select
        least(pair.entry_no, pair.other_no) as entry_no,
        greatest(pair.entry_no, pair.other_no) as other_no,
        if(pair.entry_no < pair.other_no, pair.shift_s, -pair.shift_s) as shift_s,
        one.match_coarseness,
        least(one.source_no, other.source_no) as source_no,
        greatest(one.source_no, other.source_no) as other_source_no,
        floor(least(one.time_s, other.time_s) / 86400)::integer as day_no,
        abs(other.time_s - one.time_s - pair.shift_s) / one.time_window_s as time_share,
        -- Large earthquakes have long ruptures and wide felt areas.
        distance_km(one.latitude, one.longitude, other.latitude, other.longitude)
        / if(pair.shift_s = 0, windows.distance_km, windows.shifted_distance_km + 1e-9)
        / greatest(1, 1 + least(one.size, other.size) - settings.large_event_mw) as distance_share,
        abs(one.size - other.size) / if(
            pair.shift_s = 0,
            windows.magnitude_difference,
            windows.shifted_magnitude_difference + 1e-9
        ) as size_share,
        -- A bare year or month matches only the same bare year or month, or the 1st that it was
        -- written as.
        one.match_coarseness >= coarseness('month')
        and (one.match_coarseness != other.match_coarseness or time_share > 0.5)
        and not (
            one.has_padded_date and other.is_on_the_first and one.year = other.year
            and coalesce(one.month, 1) = coalesce(other.month, 1)
        ) as is_vague,
        (one.has_slips or other.has_slips) and pair.shift_s = 0 and size_share <= 0.5
        and least(time_share, distance_share) <= 0.5 as may_be_a_slip
    from near_pairs as pair
    inner join matchable as one on pair.entry_no = one.entry_no
    inner join matchable as other on pair.other_no = other.entry_no
    inner join match_windows as windows on one.window_no = windows.row_no
    cross join settings
    where greatest(distance_share, size_share) <= settings.doubt_factor
),

support as (
    select
        source_no,
        other_source_no,
        day_no,
        count(*) filter (shift_s = 0) as direct_count,
        count(*) filter (shift_s != 0) as shifted_count
    from measured
    where greatest(time_share, distance_share, size_share) <= 1 and not is_vague
    group by all
    having shifted_count > 0
),

judged as (
    select
        measured.*,
        case
            when measured.is_vague then 'only the year or month is known'
            when measured.may_be_a_slip then null
            when measured.time_share > 1 then 'too far apart in time'
            when measured.distance_share > 1 then 'too far apart in space'
            when measured.size_share > 1 then 'the magnitudes differ'
            -- Two sources that agree on the clock for other shocks that day have no offset.
            when measured.shift_s != 0 and support.direct_count >= support.shifted_count
                then 'the sources share a clock that day'
        end as doubt
    from measured
    left join support
        on
            measured.source_no = support.source_no
            and measured.other_source_no = support.other_source_no
            and measured.day_no = support.day_no
)

select
    entry_no,
    other_no,
    shift_s,
    doubt,
    -- Precise pairs are joined before coarse ones, and direct pairs before shifted ones.
    -- Within a day, month or year no time is nearer than another. Integers add up exactly.
    (1e6 * (
        match_coarseness + if(shift_s = 0, 0, 6)
        + if(match_coarseness < coarseness('day'), pow(time_share, 2), 0)
        + pow(distance_share, 2) + pow(coalesce(size_share, 0.3), 2)
    ))::integer as cost
from judged
qualify row_number() over (
    partition by entry_no, other_no
    order by doubt is not null, cost, shift_s
) = 1
