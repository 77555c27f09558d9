-- One row is a row of the rate model's grid, with the logarithms of its rates.
select
    latitude,
    any_value(reference_magnitude) as magnitude,
    min(longitude) as west,
    max(longitude) as east,
    list(round(log10(rate_per_10000km2), 2) order by longitude) as rates
from rate_model
group by latitude
order by latitude
