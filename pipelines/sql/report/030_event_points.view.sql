-- One row is an event with its intensity points as JSON, the strongest last. Felt is 0, not felt 1.
select
    event_id,
    to_json(list(
        [round(latitude, 3), round(longitude, 3), coalesce(intensity, if(report = 'felt', 0, 1))]
        order by intensity nulls first, latitude, longitude
    )) as points
from macroseismic_points
group by event_id
