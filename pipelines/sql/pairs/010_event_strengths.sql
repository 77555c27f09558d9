-- One row is an entry's preferred strength of one type, for comparing sources.
select
    entries.event_id,
    entries.entry_id,
    entries.source,
    entries.polygon,
    entries.year,
    entries.depth_km,
    entries.time_s,
    strengths.strength_type,
    strengths.strength,
    strengths.mw,
    strengths.mw_sigma,
    strengths.strength_sigma,
    strengths.evidence,
    strengths.rank,
    strengths.conversion,
    strengths.is_moment_tensor,
    strengths.is_used,
    -- A value that is, or may be, copied from a tensor cannot be tested against tensors.
    strengths.is_moment_tensor or coalesce(strengths.may_copy_tensors, false)
    or coalesce(strengths.evidence = 'seismic moment', false) as is_circular
from entries
inner join strengths on entries.entry_id = strengths.entry_id
where
    entries.reason not in (
        'repeated id', 'deleted by its source', 'rejected by its source', 'fake event',
        'not tectonic'
    )
    -- An edition's summary skips the events outside its area, which are most of its entries.
    and (getvariable('within_area') is null or entries.event_id in (
        select e.event_id from entries as e
        where e.polygon is not null or e.fate = 'chosen'
    ))
qualify row_number() over (
    partition by entries.event_id, entries.source, strengths.strength_type
    order by not strengths.is_used, strengths.strength_no, entries.entry_id
) = 1
