-- One row is an entry that may have a twin, with its time in whole minutes, hours and days. Twins
-- are one earthquake that the matching windows keep apart, since a value was mistyped or revised.
-- Dropped after match/twins.
with taking_part as (
    select
        placed.entry_no,
        clusters.cluster_no,
        placed.source_no,
        placed.year,
        placed.month,
        placed.day,
        placed.time_s,
        placed.latitude,
        placed.longitude,
        best_strengths.size,
        source_kinds.duplicate_window_s is not null as may_repeat,
        placed.match_coarseness <= coarseness('minute') as has_clock,
        placed.match_coarseness = coarseness('second') as has_seconds,
        floor(placed.time_s / 60)::bigint as minute_no,
        floor(placed.time_s / 3600)::integer as hour_no,
        floor(placed.time_s / 86400)::integer as day_no
    from placed
    inner join clusters on placed.entry_no = clusters.entry_no
    inner join best_strengths on placed.entry_no = best_strengths.entry_no
    inner join source_kinds on placed.source_no = source_kinds.source_no
    anti join crowded on placed.entry_no = crowded.entry_no
    cross join settings
    where
        settings.join_twins
        and placed.event_class = 'tectonic' and not placed.is_repeat and placed.latitude is not null
        and (placed.polygon_no > 0 or settings.admit_outside_polygons)
        and best_strengths.size >= (select min(slips.min_mw) - 0.5 from slips)
        and (may_repeat or (select count(kinds.source_no) > 1 from source_kinds as kinds))
)

select
    *,
    minute_no - day_no * 1440::bigint as minute_of_day,
    minute_no - hour_no * 60::bigint as minute_of_hour
from taking_part
