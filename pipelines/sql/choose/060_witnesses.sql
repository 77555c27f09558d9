-- One row is one of an earthquake's several entries, with the votes for its time, place and Mw.
-- Each family of sources that agrees has one vote. The worldwide ones, which borrow from each
-- other, together have a vote and a half.
-- Dropped after publish/disagreements.
with present as materialized (
    select
        standings.cluster_no,
        standings.entry_no,
        standings.place_no,
        standings.bar is null as is_admitted,
        standings.mw,
        best_strengths.strength_no,
        best_strengths.evidence,
        placed.time_s,
        placed.latitude,
        placed.longitude,
        placed.match_coarseness,
        source_kinds.is_worldwide and not placed.is_macroseismic as is_worldwide,
        standings.is_special_study or standings.is_above_studies as is_special_study,
        if(source_kinds.is_worldwide, 0, source_kinds.family_no) as family_no,
        -- Only a source with known gross errors can be outvoted. Compilations copy each other, so
        -- their agreement is no evidence against a source that has revised their values.
        source_kinds.has_slips and not placed.is_macroseismic as may_be_outvoted
    from choices
    inner join standings on choices.cluster_no = standings.cluster_no
    inner join placed on standings.entry_no = placed.entry_no
    inner join source_kinds on placed.source_no = source_kinds.source_no
    left join best_strengths on standings.entry_no = best_strengths.entry_no
    where
        choices.chosen_no is not null and choices.entry_count > 1
        and standings.event_class = 'tectonic' and not placed.is_repeat
        and not source_kinds.is_fake_list
),

ballots as (
    select
        own.entry_no,
        max(if(other.is_worldwide, 1.5, 1)) as weight,
        bool_or(
            other.match_coarseness <= coarseness('hour') and abs(own.time_s - other.time_s)
            <= time_tolerance_s(greatest(own.match_coarseness, other.match_coarseness))
        ) as agrees_in_time,
        bool_or(distance_km(own.latitude, own.longitude, other.latitude, other.longitude) <= 50)
            as agrees_in_place,
        bool_or(round(abs(own.mw - other.mw), 2) <= 0.3) as agrees_in_mw
    from present as own
    inner join present as other on own.cluster_no = other.cluster_no
    group by own.entry_no, other.family_no
),

votes as (
    select
        entry_no,
        sum(if(agrees_in_time, weight, 0)) as time_votes,
        sum(if(agrees_in_place, weight, 0)) as place_votes,
        sum(if(agrees_in_mw, weight, 0)) as mw_votes
    from ballots
    group by entry_no
)

select
    present.*,
    votes.* exclude (votes.entry_no)
from present
inner join votes on present.entry_no = votes.entry_no
