-- One row is one entry with its corrections applied.
select
    entry.* exclude (latitude, longitude, depth_km, event_type, event_class, doubt),
    changes.correction,
    entry.source || ':' || entry.source_id as entry_id,
    if(changes.correction is null, entry.latitude, changes.latitude) as latitude,
    if(changes.correction is null, entry.longitude, changes.longitude) as longitude,
    if(changes.correction is null, entry.depth_km, changes.depth_km) as depth_km,
    coalesce(changes.event_type, entry.event_type) as event_type,
    coalesce(changes.event_class, entry.event_class) as event_class,
    coalesce(changes.doubt, entry.doubt) as doubt,
    coalesce(changes.same_as, entry.source || ':' || entry.origin_of) as leader_id
from reported_entries as entry
left join changes on entry.entry_no = changes.entry_no
