-- One row is an event that a later revision of its source (the successor) does not list, although
-- the successor covers its year, has events within 100 km, and has events a unit of Mw smaller.
with successors as materialized (
    select
        old.source_no,
        old.successor,
        placed.latitude,
        placed.longitude,
        min(placed.year) over (partition by old.source_no) as first_year,
        max(placed.year) over (partition by old.source_no) as last_year,
        min(standings.mw) over (partition by old.source_no) + 1 as min_mw,
        standings.cluster_no
    from source_kinds as old
    inner join source_kinds as new on lower(old.successor) = new.source_key
    inner join placed on new.source_no = placed.source_no
    inner join standings on placed.entry_no = standings.entry_no
),

reach as (
    select distinct
        source_no,
        successor,
        first_year,
        last_year,
        min_mw
    from successors
),

lacking as materialized (
    select
        events.cluster_no,
        placed.source_no,
        placed.latitude,
        placed.longitude,
        reach.successor
    from events
    inner join placed on events.leading_no = placed.entry_no
    inner join reach on placed.source_no = reach.source_no
    where
        events.exclusion is null and events.mw >= reach.min_mw
        and placed.year between reach.first_year and reach.last_year
        and events.cluster_no not in (select successors.cluster_no from successors)
)

select
    lacking.cluster_no,
    lacking.successor || ', which has revised its source, does not list it.' as doubt
from lacking
semi join successors
    on
        lacking.source_no = successors.source_no and distance_km(
            lacking.latitude, lacking.longitude, successors.latitude, successors.longitude
        ) <= 100
