-- One row is an event whose entries give different Mw. spread is half their disagreement, and
-- note says why a very different value was passed over.
with rivals as (
    -- Two downloads of a source give one moment twice.
    select * from direct_strengths
    qualify row_number() over (partition by cluster_no, source_no, mw order by direct_no) = 1
),

moments as (
    select
        used.cluster_no,
        (greatest(max(other.mw), used.mw) - least(min(other.mw), used.mw)) / 2 as spread,
        string_agg(
            printf('%s gives Mw %.2f, but %s.', entry_ids.entry_id, other.mw, case
                when used.is_moment_tensor and not other.is_moment_tensor
                    then 'a moment tensor comes before a moment from the literature'
                when other.may_saturate and not used.may_saturate
                    then 'a regional tensor may saturate in so large an earthquake'
                when other.entry_no = used.entry_no then 'it prefers this value'
                when other.source_no = used.source_no then 'that row is superseded'
                when used.is_regional and not other.is_regional
                    then 'a regional tensor comes first in so small an earthquake'
                else 'its source ranks lower for moments'
            end),
            ' ' order by other.direct_no
        ) filter (round(abs(other.mw - used.mw), 2) > 0.3) as note
    from direct_strengths as used
    inner join rivals as other on used.cluster_no = other.cluster_no
    inner join entry_ids on other.entry_no = entry_ids.entry_no
    where used.direct_no = 1 and other.direct_no > 1
    group by used.cluster_no, used.mw
),

others as (
    -- Converted magnitudes scatter, so only their median counts.
    select
        events.cluster_no,
        abs(median(other.mw) - events.mw) / 2 as spread,
        arg_min(
            printf('%s gives Mw %.2f, but ranks lower.', entry_ids.entry_id, other.mw),
            (-abs(other.mw - events.mw), other.place_no)
        ) filter (abs(other.mw - events.mw) >= 1) as note
    from events
    inner join witnesses as used on events.mw_entry_no = used.entry_no
    inner join witnesses as other on events.cluster_no = other.cluster_no
    inner join entry_ids on other.entry_no = entry_ids.entry_no
    where
        events.direct_entry_no is null
        and (other.evidence != 'macroseismic' or events.evidence = 'macroseismic')
        and other.family_no != used.family_no
    group by events.cluster_no, events.mw
),

outvoted as (
    select
        voted.cluster_no,
        printf(
            '%s gives Mw %.2f, but more sources agree on this value.',
            entry_ids.entry_id, voted.outvoted_mw
        ) as reason
    from outvoted_strengths as voted
    inner join entry_ids on voted.outvoted_no = entry_ids.entry_no
),

found as (
    select * from moments
    union all by name
    select * from others
    union all by name
    select * from outvoted
)

select
    found.cluster_no,
    round(max(found.spread) + 1e-9, 2) as spread,
    coalesce(max(found.reason), max(found.note)) as note
from found
cross join settings
where settings.prefer_instrumental
group by found.cluster_no
