-- One row is an earthquake that any of its entries calls induced, or places in an area of induced
-- earthquakes. It is kept if the rulebook says so, or the reading of one of its entries did.
with areas as (
    select
        placed.entry_no,
        box.area
    from placed
    inner join induced_areas as box
        on
            placed.latitude between box.south_deg and box.north_deg
            and placed.longitude between box.west_deg and box.east_deg
            and placed.year between box.start_year and coalesce(box.end_year, 9999)
)

select
    members.cluster_no,
    min(areas.area) as area,
    bool_or(settings.keep_induced or (placed.is_induced and placed.event_class = 'tectonic'))
        as is_kept
from placed
left join areas on placed.entry_no = areas.entry_no
inner join members on placed.entry_no = members.entry_no
cross join settings
where placed.is_induced or areas.area is not null
group by members.cluster_no
