-- One row is one earthquake with its place, its role in a sequence and its sources, in time order.
with periods as (
    select
        unnest(string_split(polygons, ' ')) as polygon,
        start_year,
        magnitude,
        -- The last period has no end, so that it holds the newest events too.
        lead(start_year, 1, 10000) over (partition by region order by start_year) as next_year
    from complete_periods
),

thresholds as (
    -- A user's regions may overlap, and the stricter then holds.
    select
        catalogue.event_id,
        max(periods.magnitude) as magnitude
    from catalogue
    inner join periods
        on
            catalogue.polygon = periods.polygon
            and catalogue.year between periods.start_year and periods.next_year - 1
    group by catalogue.event_id
)

select
    -- Python, spreadsheets and Frictionless have no times before the year 1.
    events.* replace (if(events.year >= 1, events.time, null) as time),
    event_context.country,
    event_context.is_offshore,
    event_context.nearest_town,
    event_context.is_mainshock,
    event_sources.sources,
    round(event_context.town_distance_km, 1) as town_distance_km,
    events.mw >= thresholds.magnitude as is_complete
from events
inner join event_context on events.event_id = event_context.event_id
inner join event_sources on events.event_id = event_sources.event_id
left join thresholds on events.event_id = thresholds.event_id
order by events.time_s, events.event_id
