-- One row is one earthquake's magnitudes from its radii, by one variant of the relations.
with by_isoseismal as (
    select
        radii.event_id,
        line.variant,
        line.isoseismal,
        [radii.r4_km, radii.r5_km, radii.r6_km][line.isoseismal - 3] as radius_km,
        line.slope * log10(radius_km) + line.intercept as magnitude,
        line.scatter,
        radius_km not between line.radius_min_km and line.radius_max_km as is_outside
    from isoseismal_radii as radii
    cross join radius_relations as line
    where radius_km is not null
)

select
    event_id,
    variant,
    max(magnitude) filter (isoseismal = 4) as m_m4,
    max(magnitude) filter (isoseismal = 5) as m_m5,
    max(scatter) filter (isoseismal = 5) as m_m5_sigma,
    max(magnitude) filter (isoseismal = 6) as m_m6,
    max(scatter) filter (isoseismal = 6) as m_m6_sigma,
    avg(magnitude) as m_mr,
    -- Herak et al. (2021), section 2.4: the radii's magnitudes are not independent, so their mean
    -- is no more exact than they are.
    sqrt(avg(scatter * scatter)) as m_mr_sigma,
    string_agg('R' || isoseismal, ' and ' order by isoseismal) filter (is_outside)
    || ' outside the calibrated range' as note
from by_isoseismal
group by event_id, variant
