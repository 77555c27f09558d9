-- One row is an earthquake: its chosen entry, the strength that gives its Mw, and if it stays.
with sized as (
    select
        choices.*,
        coalesce(choices.direct_entry_no, voted.entry_no, better.entry_no, own.entry_no)
            as mw_entry_no,
        coalesce(choices.direct_strength_no, voted.strength_no, better.strength_no, own.strength_no)
            as strength_no
    from choices
    left join outvoted_strengths as voted on choices.cluster_no = voted.cluster_no
    left join instrumental_strengths as better on choices.cluster_no = better.cluster_no
    left join best_strengths as own on choices.chosen_no = own.entry_no
)

select
    sized.cluster_no,
    sized.entry_count,
    sized.direct_entry_no,
    sized.mw_entry_no,
    sized.strength_no,
    strength.conversion_no,
    strength.mw,
    strength.evidence,
    strength.sigma,
    strength.sigma_basis,
    strength.is_offshore_intensity,
    strength.is_fallback as uses_fallback,
    strength.is_extrapolated or strength.is_extrapolated_by_source as is_extrapolated,
    coalesce(induced_clusters.is_kept, false) as is_induced,
    coalesce(sized.chosen_no, sized.first_no) as leading_no,
    case
        when sized.first_class = 'fake' then 'fake event, by a source that ranks higher'
        when sized.first_class = 'non_tectonic' then 'not tectonic, by a source that ranks higher'
        when induced_clusters.area is not null and not induced_clusters.is_kept
            then 'induced, in the area ' || induced_clusters.area
        when sized.chosen_no is null then 'no strength that converts to Mw'
        when strength.mw < settings.min_mw then 'below the minimum Mw'
    end as exclusion
from sized
left join converted_strengths as strength
    on sized.mw_entry_no = strength.entry_no and sized.strength_no = strength.strength_no
left join induced_clusters on sized.cluster_no = induced_clusters.cluster_no
cross join settings
