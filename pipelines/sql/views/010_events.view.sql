-- One row is one earthquake, in the columns that most queries need, with its time as a timestamp
-- and as ISO 8601 text. An edition stores it as a table, with the columns of events/.
select
    event_id,
    year,
    case
        when day is not null and calendar = 'gregorian' then make_timestamp(
            year, month, day, coalesce(hour, 0), coalesce(minute, 0), coalesce(second, 0)
        )
    end as time,
    time_precision,
    latitude,
    longitude,
    depth_km,
    mw,
    mw_sigma,
    source,
    polygon,
    place,
    mw_evidence,
    intensity,
    location_sigma_km,
    is_depth_fixed,
    strike,
    dip,
    rake,
    doubt,
    printf(if(year < 0, '%05d', '%04d'), year) || case time_precision
        when 'year' then ''
        when 'month' then printf('-%02d', month)
        when 'day' then printf('-%02d-%02d', month, day)
        when 'hour' then printf('-%02d-%02dT%02dZ', month, day, hour)
        when 'minute' then printf('-%02d-%02dT%02d:%02dZ', month, day, hour, minute)
        else
            printf('-%02d-%02dT%02d:%02d:', month, day, hour, minute)
            || rtrim(rtrim(printf('%09.6f', second), '0'), '.') || 'Z'
    end as date,
    calendar,
    time_s,
    is_unconfirmed,
    mw_note,
    is_induced
from catalogue
