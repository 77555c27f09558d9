-- One row is a follower: an entry that names the entry it belongs with (its leader), and so
-- needs no matching.
with listed as (
    select entry.*
    from corrected_entries as entry
    inner join present_sources on entry.source = present_sources.source
    where present_sources.is_fake_list and entry.leader_id is null
)

-- A further origin in a bulletin, or an entry that a correction ties to another.
select
    follower.entry_no::integer as entry_no,
    leader.entry_no::integer as leader_no
from corrected_entries as follower
inner join corrected_entries as leader on follower.leader_id = leader.entry_id
where follower.leader_id is not null and follower.entry_no != leader.entry_no

union all

-- A list of fakes quotes the entry that it judges, so the dates must be the same as written.
-- The matcher's windows and calendar shifts would reach the true earthquake that was miscopied.
select
    listed.entry_no::integer as entry_no,
    arg_min(judged.entry_no, (
        distance_km(listed.latitude, listed.longitude, judged.latitude, judged.longitude),
        judged.entry_no
    ))::integer as leader_no
from listed
inner join corrected_entries as judged on listed.year = judged.year
where
    listed.source != judged.source and judged.repeat_of is null
    and distance_km(listed.latitude, listed.longitude, judged.latitude, judged.longitude) <= 50
    and if(
        has_padded_date(judged.day, judged.reported_time),
        coalesce(listed.month, 1) = coalesce(judged.month, 1) and coalesce(listed.day, 1) = 1,
        listed.month is not distinct from judged.month
        and listed.day is not distinct from judged.day
    )
group by listed.entry_no
