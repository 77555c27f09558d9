-- One row is a converted Mw, within the polygons, of an event that has a moment tensor.
select
    converted.source,
    converted.strength_type,
    converted.conversion,
    converted.polygon,
    converted.year,
    -- Decimals add up exactly, in whatever order.
    (converted.mw - measured.mw)::decimal(4, 2) as difference,
    abs(difference) <= converted.mw_sigma::decimal(4, 2) as is_covered,
    is_held_out(measured.time_s) as is_judged
from event_strengths as converted
inner join measured on converted.event_id = measured.event_id
where converted.mw is not null and converted.polygon is not null and not converted.is_circular
