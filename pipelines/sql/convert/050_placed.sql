-- One row is one entry, cut down to what the rules look at.
-- Dropped after publish/kept_events.
select
    entry.entry_no::integer as entry_no,
    present_sources.source_no,
    coalesce(entry.file_no, 0)::integer as file_no,
    present_sources.gives_moment_tensors,
    present_sources.is_regional,
    entry.year::integer as year,
    entry.month::tinyint as month,
    entry.day::tinyint as day,
    entry.time_s,
    entry.latitude,
    entry.longitude,
    entry.depth_km,
    locations.polygon_no,
    locations.is_offshore,
    followers.leader_no,
    induced_types.event_type is not null as is_induced,
    if(
        lone_duplicates.entry_no is not null
        or (is_induced and settings.keep_induced and entry.event_class = 'non_tectonic'),
        'tectonic', entry.event_class
    )::enum('tectonic', 'non_tectonic', 'fake', 'deleted', 'rejected') as event_class,
    entry.repeat_of is not null as is_repeat,
    entry.place is not null as has_place,
    entry.strike is not null as has_plane,
    coalesce(entry.is_extrapolated, false) as is_extrapolated_by_source,
    present_sources.is_macroseismic
    or coalesce(entry.year < settings.instrumental_start_year, false) as is_macroseismic,
    entry.location_basis is not null as has_location_basis,
    has_padded_date(entry.day, entry.reported_time) as has_padded_date,
    coalesce(entry.day, 1) = 1 as is_on_the_first,
    -- Formats that must give a full time pad it with zeros.
    coarseness(case
        when entry.time_precision != 'second' or entry.second != 0 then entry.time_precision
        when entry.minute != 0 or entry.year >= 1964 then 'minute'
        when entry.hour != 0 then 'hour'
        else 'day'
    end)::tinyint as match_coarseness,
    entry.time_precision = 'second' as has_seconds
from corrected_entries as entry
inner join present_sources on entry.source = present_sources.source
inner join locations on entry.entry_no = locations.entry_no
left join followers on entry.entry_no = followers.entry_no
left join lone_duplicates on entry.entry_no = lone_duplicates.entry_no
left join induced_types on entry.event_type = induced_types.event_type
cross join settings
