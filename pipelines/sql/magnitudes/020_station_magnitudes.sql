-- One row is one station's or network's magnitudes for one earthquake.
with bounds as (
    -- The lowest, central and highest amplitudes go through the same formulas.
    select
        *,
        unnest(['min', 'mid', 'max']) as bound,
        unnest([ground_amplitude_min_um, ground_amplitude_um, ground_amplitude_max_um])
            as amplitude_um
    from component_magnitudes
    where is_usable
),

stations as (
    select
        event_id,
        station,
        bound,
        avg(amplitude_um) as mean_amplitude_um,
        -- Herak et al. (2021), eq. 6.
        log10(mean_amplitude_um) + 2.094 * log10(avg(distance_deg)) + 2.19 as ml_cr,
        -- Herak et al. (2021), eq. 5: the vector sum if both maxima fall within one period, else
        -- the larger plus 0.1.
        if(
            count(m_lh_offset) = 2 and count(peak_time_s) = 2
            and max(peak_time_s) - min(peak_time_s) < min(period_s),
            log10(sqrt(sum(pow(amplitude_um / period_s, 2)))) + avg(m_lh_offset),
            max(log10(amplitude_um / period_s) + m_lh_offset) + 0.1
        ) as m_lh,
        if(count(*) filter (record = 'seismogram') = 2, 2, 1) as weight
    from bounds
    group by event_id, station, bound
)

select
    event_id,
    station,
    round(max(mean_amplitude_um) filter (bound = 'mid'), 6) as ground_amplitude_um,
    round(max(ml_cr) filter (bound = 'mid'), 6) as ml_cr,
    round(min(ml_cr), 6) as ml_cr_min,
    round(max(ml_cr), 6) as ml_cr_max,
    round(max(m_lh) filter (bound = 'mid'), 6) as m_lh,
    round(min(m_lh), 6) as m_lh_min,
    round(max(m_lh), 6) as m_lh_max,
    max(weight) as weight
from stations
group by event_id, station

union all

select
    event_id,
    station,
    null as ground_amplitude_um,
    ml_cr,
    ml_cr as ml_cr_min,
    ml_cr as ml_cr_max,
    m_lh,
    m_lh as m_lh_min,
    m_lh as m_lh_max,
    weight
from network_magnitudes
order by event_id, station
