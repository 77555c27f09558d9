-- One row is a set of intensity points with the earthquake of the catalogue that it describes.
with candidates as (
    select
        dataset.event_id as dataset_id,
        catalogue.event_id,
        -- Each difference is a share of its limit. A set of points always states a day, often the
        -- 1st where none is known, so an event without a day is compared by its month alone.
        case
            when catalogue.day is null
                then if(coalesce(catalogue.month, dataset.month) = dataset.month, 0.8, 9)
            when dataset.year >= 1964 and dataset.hour is not null
                then abs(dataset.time_s - catalogue.time_s) / 60
            else abs(dataset.time_s - catalogue.time_s) / (2 * 86400)
        end as time_share,
        distance_km(
            dataset.known_latitude, dataset.known_longitude, catalogue.latitude, catalogue.longitude
        ) / 150 as distance_share,
        abs(dataset.known_magnitude - catalogue.mw) / 1.2 as size_share
    from datasets as dataset
    inner join catalogue on dataset.year = catalogue.year
)

select
    dataset_id,
    arg_min(event_id, (time_share + distance_share + size_share, event_id)) as event_id
from candidates
where greatest(time_share, distance_share, size_share) <= 1 and distance_share is not null
group by dataset_id
