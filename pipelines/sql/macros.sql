-- Formulas that more than one query needs. This is the only file that is not a SELECT.

create macro km_per_degree() as 111.195::double;

-- The haversine form keeps its accuracy at short distances and across the date line.
create macro distance_km(lat1, lon1, lat2, lon2) as
2 * km_per_degree() * degrees(asin(least(1, sqrt(
    pow(sin(radians(lat2 - lat1) / 2), 2)
    + cos(radians(lat1)) * cos(radians(lat2)) * pow(sin(radians(lon2 - lon1) / 2), 2)
))));

create macro is_intensity(strength_type) as strength_type in ('I0', 'Imax');

create macro is_magnitude(strength_type) as strength_type not in ('I0', 'Imax', 'M0');

-- The variance of a converted magnitude, by Grünthal et al. (2009), Annex 4. x is the strength
-- that is converted, and h is log10 of the depth.
create macro error_variance(x, h, v0, v1, v2, v3, v4, v_h, v_hh, v_xh) as abs(
    v0 + v1 * x + v2 * pow(x, 2) + v3 * pow(x, 3) + v4 * pow(x, 4)
    + v_h * h + v_hh * h * h + v_xh * x * h
);

-- Time precisions in order, from 0 for the finest.
create macro coarseness(time_precision) as
list_position(['second', 'minute', 'hour', 'day', 'month', 'year'], time_precision) - 1;

-- Two times agree if they differ by at most this. Give the coarseness of the less precise one.
create macro time_tolerance_s(coarseness) as
list_extract([30, 75, 3600, 86400, 31 * 86400, 366 * 86400], coarseness + 1);

-- The events of every other day are kept out of fits, and used to test them. Splitting by day
-- keeps an earthquake and its first aftershocks on one side.
create macro is_held_out(time_s) as floor(time_s / 86400)::bigint % 2 != 0;

-- A month as one number that sorts.
create macro month_no(year, month) as year * 100 + month;

-- The source wrote the 1st, which the reader took for padding. It may still be the true day.
create macro has_padded_date(day, reported_time) as day is null and reported_time is not null;

-- Over an entry's corrections: the new value of a field, which may be blank, or else the old one.
create macro corrected_number(field, value, name, reported) as if(
    bool_or(field = name), try_cast(max(if(field = name, value, null)) as double), max(reported)
);
