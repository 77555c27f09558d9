-- One row is one earthquake, in Mw.
with doubts as (
    select
        standings.cluster_no,
        string_agg(entry.entry_id || ': ' || entry.doubt, ' ' order by standings.place_no) as doubt
    from corrected_entries as entry
    inner join standings on entry.entry_no = standings.entry_no
    where entry.doubt is not null and entry.repeat_of is null
    group by standings.cluster_no
),

kept as (
    select
        events.*,
        borrowed.* exclude (borrowed.cluster_no),
        coalesce(borrowed.location_no, events.leading_no) as site_no
    from events
    left join borrowed on events.cluster_no = borrowed.cluster_no
    where events.exclusion is null
)

select
    entry.entry_id as event_id,
    entry.source,
    entry.source_id,
    site.year,
    site.month,
    site.day,
    site.hour,
    site.minute,
    site.second,
    site.time_precision,
    site.calendar,
    site.time_s,
    site.latitude,
    site.longitude,
    polygons.polygon,
    conversions.mw,
    kept.sigma as mw_sigma,
    kept.sigma_basis as mw_sigma_basis,
    kept.evidence as mw_evidence,
    strength.strength_type as original_type,
    strength.strength as original_value,
    conversions.conversion,
    conversions.uses_default_depth,
    giver.entry_id as mw_entry_id,
    kept.entry_count,
    doubts.doubt,
    coalesce(site.location_basis, if(placed.is_macroseismic, 'macroseismic', null))
        as location_basis,
    coalesce(kept.depth_km, entry.depth_km) as depth_km,
    coalesce(kept.intensity, intensities.intensity) as intensity,
    coalesce(kept.place, entry.place) as place,
    conversions.is_extrapolated or coalesce(giver.is_extrapolated, false) as is_extrapolated,
    kept.is_an_intensity and locations.is_offshore as is_offshore_intensity,
    kept.location_entry_id,
    kept.depth_entry_id,
    kept.intensity_entry_id,
    kept.place_entry_id
from kept
inner join corrected_entries as entry on kept.leading_no = entry.entry_no
inner join corrected_entries as site on kept.site_no = site.entry_no
inner join corrected_entries as giver on kept.mw_entry_no = giver.entry_no
inner join reported_strengths as strength
    on kept.mw_entry_no = strength.entry_no and kept.strength_no = strength.strength_no
inner join conversions on kept.conversion_no = conversions.conversion_no
inner join placed on kept.site_no = placed.entry_no
inner join locations on kept.mw_entry_no = locations.entry_no
left join polygons on placed.polygon_no = polygons.polygon_no
left join intensities on kept.leading_no = intensities.entry_no
left join doubts on kept.cluster_no = doubts.cluster_no
order by kept.site_no
