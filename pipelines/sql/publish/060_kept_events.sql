-- One row is an earthquake of the catalogue. The catalogue view adds its time and place.
with doubts as (
    select
        standings.cluster_no,
        string_agg(
            concat(entry.entry_id, ': ', entry.doubt, if(
                entry.entry_no in (select lone_duplicates.entry_no from lone_duplicates),
                ' No source has that other earthquake, so this one stands for it.', null
            )),
            ' ' order by standings.place_no
        ) as doubt,
        bool_or(entry.is_unconfirmed) as is_unconfirmed
    from corrected_entries as entry
    inner join standings on entry.entry_no = standings.entry_no
    where entry.doubt is not null and entry.repeat_of is null
    group by standings.cluster_no
),

kept as materialized (
    select
        events.* exclude (events.exclusion, events.sigma, events.sigma_basis),
        if(disagreements.spread > events.sigma, 'disagreement', events.sigma_basis::varchar)
            as mw_sigma_basis,
        if(mw_sigma_basis = 'disagreement', disagreements.spread, events.sigma) as mw_sigma,
        disagreements.note as mw_note,
        nullif(concat_ws(' ', unconfirmed.doubt, dropped.doubt, doubts.doubt), '') as doubt,
        unconfirmed.cluster_no is not null or coalesce(doubts.is_unconfirmed, false)
            as is_unconfirmed,
        coalesce(borrowed.location_no, events.leading_no) as site_no,
        coalesce(borrowed.intensity, intensities.intensity) as intensity
    from events
    left join borrowed on events.cluster_no = borrowed.cluster_no
    left join intensities on events.leading_no = intensities.entry_no
    left join disagreements on events.cluster_no = disagreements.cluster_no
    left join unconfirmed on events.cluster_no = unconfirmed.cluster_no
    left join dropped on events.cluster_no = dropped.cluster_no
    left join doubts on events.cluster_no = doubts.cluster_no
    where events.exclusion is null
)

select
    kept.*,
    placed.polygon_no,
    placed.is_macroseismic,
    strength.strength_type,
    strength.strength,
    entry_ids.entry_id as mw_entry_id
from kept
inner join placed on kept.site_no = placed.entry_no
inner join entry_ids on kept.mw_entry_no = entry_ids.entry_no
inner join reported_strengths as strength
    on kept.mw_entry_no = strength.entry_no and kept.strength_no = strength.strength_no
