-- One row is an event whose chosen entry lacks something or is outvoted, with the best entries
-- to take that from.
with offers as materialized (
    select
        standings.cluster_no,
        standings.entry_no,
        standings.place_no,
        placed.has_place,
        placed.has_plane,
        placed.depth_km is not null as has_depth,
        intensities.entry_no is not null as has_intensity,
        standings.entry_no = events.leading_no as is_chosen,
        standings.entry_no = events.mw_entry_no as gives_mw,
        not(placed.is_macroseismic or placed.has_location_basis) as is_instrumental,
        -- Early instrumental epicentres are often farther from the truth than macroseismic ones.
        is_instrumental and standings.bar is null and placed.year >= settings.hypocentre_start_year
        and placed.match_coarseness <= coarseness('minute') as has_hypocentre
    from events
    inner join standings on events.cluster_no = standings.cluster_no
    inner join placed on standings.entry_no = placed.entry_no
    left join intensities on standings.entry_no = intensities.entry_no
    cross join settings
    where
        settings.fill_from_other_entries and events.exclusion is null and events.entry_count > 1
        and standings.event_class = 'tectonic' and not placed.is_repeat
),

lacking as materialized (
    select
        cluster_no,
        max(entry_no) filter (is_chosen) as chosen_no,
        if(
            bool_or(is_chosen and is_instrumental),
            null, arg_min(entry_no, place_no) filter (has_hypocentre)
        ) as hypocentre_no,
        if(bool_or(is_chosen and has_depth), null, arg_min(entry_no, place_no) filter (has_depth))
            as depth_no,
        if(
            bool_or(is_chosen and has_intensity),
            null, arg_min(entry_no, place_no) filter (has_intensity)
        ) as intensity_no,
        if(bool_or(is_chosen and has_place), null, arg_min(entry_no, place_no) filter (has_place))
            as place_name_no,
        if(
            bool_or(is_chosen and has_plane),
            null, arg_min(entry_no, if(gives_mw, 0, place_no)) filter (has_plane)
        ) as plane_no
    from offers
    group by cluster_no
),

voted_epicentres as (
    select
        lacking.cluster_no,
        arg_min(other.entry_no, (-other.place_votes, not other.is_worldwide, other.place_no))
            as entry_no
    from lacking
    inner join witnesses as own on coalesce(lacking.hypocentre_no, lacking.chosen_no) = own.entry_no
    inner join witnesses as other on lacking.cluster_no = other.cluster_no
    inner join offers on other.entry_no = offers.entry_no
    where
        own.may_be_outvoted and other.is_admitted and other.place_votes > own.place_votes
        and (
            offers.has_hypocentre
            or (other.is_worldwide and other.place_votes >= own.place_votes + 2)
        )
        and distance_km(own.latitude, own.longitude, other.latitude, other.longitude)
        > if(offers.has_hypocentre, 60, 100)
    group by lacking.cluster_no
),

located as materialized (
    select
        lacking.* exclude (lacking.hypocentre_no),
        coalesce(voted_epicentres.entry_no, lacking.hypocentre_no) as location_no
    from lacking
    left join voted_epicentres on lacking.cluster_no = voted_epicentres.cluster_no
),

rival_times as (
    select
        other.*,
        other.match_coarseness < own.match_coarseness as is_finer,
        abs(own.time_s - other.time_s) <= time_tolerance_s(own.match_coarseness) as agrees,
        own.match_coarseness >= coarseness('day') as lacks_clock,
        other.match_coarseness <= coarseness('minute') and not own.is_worldwide and (
            (other.is_worldwide and not own.is_special_study)
            or (own.may_be_outvoted and other.time_votes > own.time_votes)
        ) as has_more_weight
    from located
    inner join witnesses as own on coalesce(located.location_no, located.chosen_no) = own.entry_no
    inner join witnesses as other on located.cluster_no = other.cluster_no
),

times as (
    -- A finer time is taken if it agrees with the event's own. One that disagrees must come from
    -- a worldwide source, or have more votes.
    select
        cluster_no,
        arg_min(entry_no, (
            greatest(match_coarseness, coarseness('minute')), not is_worldwide, -time_votes,
            match_coarseness, place_no
        )) as time_no
    from rival_times
    where (is_finer and (agrees or lacks_clock)) or (has_more_weight and not agrees)
    group by cluster_no
)

select
    located.*,
    coalesce(times.time_no, located.location_no) as time_no
from located
left join times on located.cluster_no = times.cluster_no
where
    coalesce(
        located.location_no, times.time_no, located.depth_no, located.intensity_no,
        located.place_name_no, located.plane_no
    ) is not null
