-- One row is one input row: what a source says of an earthquake, and what became of it.
select
    * exclude (latitude, longitude, depth_km, event_type, doubt),
    source || ':' || source_id as entry_id,
    if(correction is null, latitude, new_latitude) as latitude,
    if(correction is null, longitude, new_longitude) as longitude,
    if(correction is null, depth_km, new_depth_km) as depth_km,
    coalesce(new_event_type, event_type) as event_type,
    coalesce(new_doubt, doubt) as doubt,
    if(fate = 'outranked', event_id, null) as outranked_by
from entries_with_outcomes
