-- One row is an event that was added, removed or changed, with the reason.
with removed as (
    select
        'removed' as change,
        was.*,
        was.event_id as old_event_id,
        was.mw as old_mw,
        null as new_mw,
        null as moved_km,
        case
            when successors.is_joined then 'joined to ' || successors.event_id
            when new_entries.entry_id is null then 'its entry is no longer there'
            else 'now excluded: ' || new_entries.reason
        end as reason
    from old_catalogue as was
    left join successors on was.event_id = successors.old_event_id
    left join new_entries on was.event_id = new_entries.entry_id
    where successors.is_joined is not false
),

added as (
    select
        'added' as change,
        now.*,
        null as old_event_id,
        null as old_mw,
        now.mw as new_mw,
        null as moved_km,
        case
            when old_entries.entry_id is null then 'a new entry of ' || now.source
            when old_entries.fate = 'excluded' then 'was excluded: ' || old_entries.reason
            else 'split from ' || old_entries.event_id
        end as reason
    from new_catalogue as now
    left join successors on now.event_id = successors.event_id
    left join old_entries on now.event_id = old_entries.entry_id
    where successors.event_id is null
),

changed as (
    select
        'changed' as change,
        now.*,
        was.event_id as old_event_id,
        was.mw as old_mw,
        now.mw as new_mw,
        round(distance_km(was.latitude, was.longitude, now.latitude, now.longitude), 1) as moved_km,
        coalesce(nullif(concat_ws(
            '; ',
            if(was.event_id = now.event_id, null, now.event_id || ' replaces ' || was.event_id),
            if(
                was.mw_entry_id = now.mw_entry_id
                or (was.mw_entry_id = was.event_id and now.mw_entry_id = now.event_id),
                null, 'Mw now from ' || now.mw_entry_id
            ),
            if(
                was.original_type = now.original_type and was.original_value = now.original_value,
                null,
                printf(
                    '%s %g became %s %g',
                    was.original_type, was.original_value, now.original_type, now.original_value
                )
            ),
            if(was.conversion = now.conversion, null, 'now converted by ' || now.conversion),
            if(was.depth_km is not distinct from now.depth_km, null, 'the depth changed'),
            if(was.time_s = now.time_s, null, 'the time changed'),
            if(was.latitude = now.latitude and was.longitude = now.longitude, null, 'it moved')
        ), ''), if(was.mw = now.mw, null, 'the relation changed: ' || now.conversion)) as reason
    from successors
    inner join old_catalogue as was on successors.old_event_id = was.event_id
    inner join new_catalogue as now on successors.event_id = now.event_id
    where not successors.is_joined and reason is not null
),

changes as (
    select * from removed
    union all
    select * from added
    union all
    select * from changed
)

select
    *,
    round(new_mw - old_mw, 2) as mw_change
from changes
order by time_s, event_id
