-- One row is an entry with all the corrections that concern it.
with applied as (
    select
        entry.entry_no,
        fix.line,
        fix."column" as field,
        fix.value,
        fix.event_class,
        fix.reason,
        case fix."column"
            when 'latitude' then entry.latitude::varchar
            when 'longitude' then entry.longitude::varchar
            when 'depth_km' then entry.depth_km::varchar
            when 'event_type' then entry.event_type
        end as reported
    from corrections as fix
    inner join reported_entries as entry
        on fix.source = entry.source and fix.source_id = entry.source_id
)

select
    entry_no,
    list(line) as correction_lines,
    list(field) as fields,
    try_cast(max(value) filter (field = 'latitude') as double) as latitude,
    try_cast(max(value) filter (field = 'longitude') as double) as longitude,
    try_cast(max(value) filter (field = 'depth_km') as double) as depth_km,
    max(value) filter (field = 'event_type') as event_type,
    max(event_class) filter (field = 'event_type') as event_class,
    max(value) filter (field = 'doubt') as doubt,
    max(value) filter (field = 'same_as') as same_as,
    string_agg(
        concat(field, ' ', coalesce(value, 'blank'), ' (was ' || reported || ')', ': ', reason),
        ' ' order by field
    ) as correction
from applied
group by entry_no
