-- One row is an entry that corrections concern, with its values after them.
with applied as (
    select
        entry.entry_no,
        entry.latitude,
        entry.longitude,
        entry.depth_km,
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
    corrected_number(field, value, 'latitude', latitude) as latitude,
    corrected_number(field, value, 'longitude', longitude) as longitude,
    corrected_number(field, value, 'depth_km', depth_km) as depth_km,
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
