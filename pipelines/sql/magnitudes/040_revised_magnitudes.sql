-- One row is an earthquake with its revised magnitudes (Herak et al. 2021, Table 7).
with values_by_scale as (
    select
        event_id,
        station,
        weight,
        unnest(['ml_cr', 'm_lh']) as scale,
        unnest([ml_cr, m_lh]) as value,
        unnest([ml_cr_min, m_lh_min]) as low,
        unnest([ml_cr_max, m_lh_max]) as high
    from station_magnitudes
),

judged as (
    -- Stations differ by about 0.3. One that is over a unit from the median is a gross error.
    select
        *,
        count(*) over scale_of_event > 2
        and abs(value - median(value) over scale_of_event) > 1 as is_outlier
    from values_by_scale
    where value is not null and weight > 0
    window scale_of_event as (partition by event_id, scale)
),

outliers as (
    select
        event_id,
        string_agg(distinct station, ', ' order by station)
        || ' left out, as far from the other stations' as note
    from judged
    where is_outlier
    group by event_id
),

means as (
    select
        event_id,
        scale,
        count(*) as station_count,
        weighted_avg(value, weight) as mean,
        max(value) - min(value) as spread,
        weighted_avg(low, weight) as low,
        weighted_avg(high, weight) as high,
        -- A few stations may agree by chance. An assumed scatter of 0.25 for one station counts
        -- as much as four more of them.
        sqrt(
            (count(*) * abs(weighted_avg(value * value, weight) - mean * mean) + 4 * 0.25 * 0.25)
            / (count(*) + 3) / count(*)
        ) as sigma
    from judged
    where not is_outlier
    group by event_id, scale
),

earthquakes as (
    select event_id from isoseismal_radii
    union
    select event_id from ground_motions
    union
    select event_id from network_magnitudes
)

select
    earthquakes.event_id,
    radii.year,
    radii.r5_km,
    round(radii.log_r5_sigma, 3) as log_r5_sigma,
    radii.r6_km,
    round(radii.log_r6_sigma, 3) as log_r6_sigma,
    round(felt.m_m5, 3) as m_m5,
    round(felt.m_m5_sigma, 3) as m_m5_sigma,
    round(felt.m_m6, 3) as m_m6,
    round(felt.m_m6_sigma, 3) as m_m6_sigma,
    round(felt.m_mr, 3) as m_mr,
    round(felt.m_mr_sigma, 3) as m_mr_sigma,
    round(refit.m_mr, 3) as m_mr_refit,
    round(ml.mean, 3) as ml_cr,
    round(ml.sigma, 3) as ml_cr_sigma,
    round(ml.low, 3) as ml_cr_min,
    round(ml.high, 3) as ml_cr_max,
    round(coalesce((felt.m_mr + ml.mean) / 2, felt.m_mr, ml.mean), 3) as ml_cec,
    round(case
        when ml.mean is null then felt.m_mr_sigma
        when felt.m_mr is null then ml.sigma
        else sqrt(pow(felt.m_mr_sigma, 2) + pow(ml.sigma, 2)) / 2
    end, 3) as ml_cec_sigma,
    round(mlh.mean, 3) as m_lh,
    round(mlh.sigma, 3) as m_lh_sigma,
    round(mlh.low, 3) as m_lh_min,
    round(mlh.high, 3) as m_lh_max,
    coalesce(greatest(ml.station_count, mlh.station_count), 0) as station_count,
    nullif(concat_ws(
        '; ',
        felt.note,
        outliers.note,
        if(radii.r6_km > radii.r5_km, 'R6 exceeds R5', null),
        if(abs(felt.m_m5 - felt.m_m6) > 1, 'the two radii disagree', null),
        if(greatest(ml.spread, mlh.spread) > 1.2, 'the stations disagree', null),
        if(abs(felt.m_mr - ml.mean) > 1, 'radii and amplitudes disagree', null),
        if(greatest(ml.mean, mlh.mean) > 9.5, 'no earthquake is so large', null)
    ), '') as note
from earthquakes
cross join settings
left join isoseismal_radii as radii on earthquakes.event_id = radii.event_id
left join macroseismic_magnitudes as felt
    on earthquakes.event_id = felt.event_id and settings.variant = felt.variant
left join macroseismic_magnitudes as refit
    on earthquakes.event_id = refit.event_id and refit.variant = 'refit'
left join means as ml on earthquakes.event_id = ml.event_id and ml.scale = 'ml_cr'
left join means as mlh on earthquakes.event_id = mlh.event_id and mlh.scale = 'm_lh'
left join outliers on earthquakes.event_id = outliers.event_id
order by radii.year, earthquakes.event_id
