-- One row is a revised earthquake as an entry of a special study, in the plain input columns.
select
    studied.* exclude (studied.other_strengths, studied.note, studied.reference),
    split_part(studied.event_id, ':', 1) as source,
    studied.event_id[strpos(studied.event_id, ':') + 1:] as id,
    'macroseismic' as location_basis,
    studied.max_intensity as intensity,
    if(studied.max_intensity is null, null, 'Imax') as intensity_type,
    null as intensity_scale,
    revised.ml_cec as magnitude,
    case
        when revised.m_mr is null then 'ML'
        when revised.ml_cr is null then 'ML_macroseismic'
        else 'ML_mixed'
    end as magnitude_type,
    revised.ml_cec_sigma as magnitude_sigma,
    nullif(concat_ws(
        '; ', studied.other_strengths, 'MLH=' || revised.m_lh, 'Mm=' || revised.m_mr
    ), '') as other_strengths,
    null as agency,
    'revised_magnitudes' as reference,
    revised.note,
    null as doubt,
    -- The only remark that a revised magnitude can have is that a radius is out of range.
    revised.note is not null as is_extrapolated
from studied_events as studied
inner join revised_magnitudes as revised on studied.event_id = revised.event_id
order by studied.year, studied.event_id
