-- One row is one entry with its place among those of its earthquake, and what bars it, if anything.
-- Dropped after account/entries.
with judged as (
    select
        placed.entry_no,
        members.cluster_no,
        placed.source_no,
        placed.file_no,
        placed.polygon_no,
        placed.event_class,
        placed.match_coarseness,
        best_strengths.mw,
        best_strengths.rank as strength_rank,
        source.is_special_study,
        source.gives_moment_tensors,
        source.keeps_macroseismic,
        source.source_rank,
        placed.leader_no is not null as is_follower,
        coalesce(priority_ranks.is_above_studies, false) as is_above_studies,
        case
            when source.is_special_study then 'special study'
            when priority_ranks.is_mutual_border then 'mutual border case'
            when priority_ranks.rank is not null then 'priority'
            when settings.admit_unlisted_sources then 'unlisted source'
        end::enum('special study', 'priority', 'mutual border case', 'unlisted source') as basis,
        case basis
            when 'special study' then source.source_rank
            when 'unlisted source' then 1000
            else priority_ranks.rank
        end::integer as rank,
        case
            when placed.is_repeat then 'repeated id'
            when placed.event_class = 'deleted' then 'deleted by its source'
            when placed.event_class = 'rejected' then 'rejected by its source'
            when placed.event_class = 'fake' then 'fake event'
            when placed.event_class = 'non_tectonic' then 'not tectonic'
            when placed.latitude is null or placed.longitude is null then 'no location'
            when placed.year < settings.start_year or placed.year > settings.end_year
                then 'outside the period'
            when placed.polygon_no = 0 and not settings.admit_outside_polygons
                then 'outside the polygons'
            when basis is null then 'source not valid in this polygon and period'
        end as bar
    from placed
    inner join members on placed.entry_no = members.entry_no
    inner join source_kinds as source on placed.source_no = source.source_no
    left join priority_ranks on placed.entry_no = priority_ranks.entry_no
    left join best_strengths on placed.entry_no = best_strengths.entry_no
    cross join settings
)

select
    * exclude (match_coarseness, strength_rank, is_follower),
    row_number() over (
        partition by cluster_no
        order by
            not is_above_studies, not is_special_study, rank nulls last, is_follower,
            -- At equal rank, an entry that says 'blast' comes first: someone has checked that,
            -- while 'earthquake' is only the default.
            event_class = 'tectonic',
            match_coarseness, strength_rank nulls last, source_no, -file_no, entry_no
    )::integer as place_no
from judged
