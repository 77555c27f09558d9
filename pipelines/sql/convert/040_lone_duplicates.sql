-- One row is a row of a list of fakes that calls an entry the duplicate of an earthquake which no
-- source has. Removing the entry would lose that earthquake, so it is kept and marked as doubted.
with listed as (
    select
        entry_no,
        time_s,
        latitude,
        longitude,
        try_cast(split_part(duplicate_of, '-', 1) as integer) as year,
        try_cast(split_part(duplicate_of, '-', 2) as integer) as month,
        try_cast(split_part(duplicate_of, '-', 3) as integer) as day
    from corrected_entries
    where duplicate_of is not null and event_class = 'fake'
),

judged as (
    select
        followers.entry_no,
        leader.time_s
    from followers
    semi join listed on followers.entry_no = listed.entry_no
    inner join reported_entries as leader on followers.leader_no = leader.entry_no
),

found as (
    select listed.entry_no
    from listed
    inner join judged on listed.entry_no = judged.entry_no
    inner join corrected_entries as twin on listed.year = twin.year
    where
        twin.event_class = 'tectonic' and twin.latitude is not null
        -- Not the judged entry itself, nor another source's copy of it.
        and abs(twin.time_s - judged.time_s) > 18 * 3600
        and (
            -- A duplicate may lie over 300 km from the true place, but then the day must agree.
            (listed.month = twin.month and listed.day = twin.day) or (
                coalesce(listed.month = twin.month, true) and distance_km(
                    listed.latitude, listed.longitude, twin.latitude, twin.longitude
                ) <= 300
            )
        )
)

select judged.entry_no from judged
anti join found on judged.entry_no = found.entry_no
