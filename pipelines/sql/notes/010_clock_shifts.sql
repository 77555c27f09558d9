-- One row is a shift of whole or half hours by which two sources agree better than without it.
with sampled as (
    select
        source,
        time_s,
        latitude,
        longitude,
        floor(time_s / 86400)::integer as day_no
    from reported_entries
    where
        time_precision in ('second', 'minute') and year >= 1964
        -- A sample of whole days, which keeps both entries of most pairs.
        and hash(day_no // 8)
        % greatest(1, (select count(e.time_s) from reported_entries as e) // 5000) = 0
),

searches as (
    select
        *,
        day_no + unnest([-1, 0, 1]) as other_day_no
    from sampled
    qualify row_number() over (partition by source, day_no order by time_s) <= 20
),

shifts as (
    select
        one.source,
        other.source as other_source,
        round((other.time_s - one.time_s) / 1800) / 2 as shift_h,
        count(*) as pair_count
    from searches as one
    inner join sampled as other on one.other_day_no = other.day_no and one.source < other.source
    where
        abs(shift_h) <= 14 and abs(other.time_s - one.time_s - 3600 * shift_h) <= 15
        and distance_km(one.latitude, one.longitude, other.latitude, other.longitude) <= 50
    group by all
)

select * from shifts
qualify
    shift_h != 0 and pair_count >= 2
    and pair_count > 0.3 * sum(pair_count) over (partition by source, other_source)
order by all
