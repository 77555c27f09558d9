-- One row is one strength with its Mw, if it has one, and the error of that.
select
    strength.entry_no,
    strength.strength_no,
    strength.rank,
    strength.refusal,
    strength.is_moment_tensor,
    strength.is_regional,
    strength.is_fallback,
    strength.may_copy_tensors,
    strength.is_offshore_intensity,
    strength.is_extrapolated_by_source,
    strength.evidence,
    conversions.conversion_no,
    conversions.mw,
    conversions.is_extrapolated,
    if(strength.is_a_magnitude, strength.strength, null) as magnitude,
    case
        -- A tensor's reported error is that of its fit, without the error of the Earth model.
        when strength.is_moment_tensor and strength.measured_sigma > conversions.mw_sigma
            then 'measured'
        when conversions.mw_sigma_basis = 'complete' then 'complete'
        when strength.measured_sigma > coalesce(conversions.mw_sigma, 0) then 'measured'
        when conversions.mw_sigma is null and settings.default_mw_sigma is not null then 'assumed'
        else conversions.mw_sigma_basis
    end::enum('complete', 'partial', 'none', 'measured', 'assumed') as sigma_basis,
    case
        when conversions.mw is null then null
        when sigma_basis = 'measured' then strength.measured_sigma
        when sigma_basis = 'assumed' then settings.default_mw_sigma
        else conversions.mw_sigma
    end as sigma
from ranked_strengths as strength
left join conversions
    on
        strength.chain = conversions.chain
        and strength.strength = conversions.strength
        and strength.strength_sigma is not distinct from conversions.strength_sigma
        and strength.depth_km is not distinct from conversions.depth_km
cross join settings
