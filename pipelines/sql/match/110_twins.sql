-- One row joins two clusters that are each other's best twin, by two of their entries.
with listings as (
    select distinct
        clusters.cluster_no,
        -- A worldwide catalogue and its supplement are one list.
        if(source_kinds.is_worldwide, -source_kinds.family_no, placed.source_no) as source_no,
        source_kinds.duplicate_window_s is not null as may_repeat
    from clusters
    inner join placed on clusters.entry_no = placed.entry_no
    inner join source_kinds on placed.source_no = source_kinds.source_no
    where
        clusters.cluster_no in (
            select unnest([p.cluster_no, p.other_cluster_no]) from twin_pairs as p
        )
),

listers as (
    select
        cluster_no,
        list(source_no) as sources,
        bool_and(may_repeat) as may_be_a_repeat
    from listings
    group by cluster_no
),

untold as (
    -- If one source lists both, they are two earthquakes, unless it is known to repeat itself.
    select pair.*
    from twin_pairs as pair
    inner join listers as one on pair.cluster_no = one.cluster_no
    inner join listers as other on pair.other_cluster_no = other.cluster_no
    where
        if(
            list_has_any(one.sources, other.sources),
            pair.slip = 'repeat' and (one.may_be_a_repeat or other.may_be_a_repeat),
            pair.slip != 'repeat'
        )
),

searches as (
    select
        *,
        day_no + unnest([-1, 0, 1]) as near_day_no
    from twin_candidates
    where entry_no in (select unnest([untold.entry_no, untold.other_no]) from untold)
),

in_sequences as (
    select searches.entry_no
    from searches
    inner join twin_candidates as other on searches.near_day_no = other.day_no
    where distance_km(searches.latitude, searches.longitude, other.latitude, other.longitude) <= 50
    group by searches.entry_no
    having count(distinct other.cluster_no) > 12
),

ends as (
    select
        untold.*,
        unnest([untold.cluster_no, untold.other_cluster_no]) as end_no
    from untold
    where
        untold.apart_km <= untold.sequence_distance_km or (
            untold.entry_no not in (select in_sequences.entry_no from in_sequences)
            and untold.other_no not in (select in_sequences.entry_no from in_sequences)
        )
),

best as (
    select * from ends
    qualify row_number() over (
        partition by end_no
        order by
            slip_no, round(apart_km / 50 + size_difference, 6), least(entry_no, other_no),
            greatest(entry_no, other_no), entry_no
    ) = 1
)

select
    entry_no,
    other_no,
    slip,
    least(cluster_no, other_cluster_no) as cluster_no,
    greatest(cluster_no, other_cluster_no) as joined_no
from best
group by all
having count(*) = 2
