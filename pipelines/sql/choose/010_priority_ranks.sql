-- One row is an entry that the priorities admit, with its rank.
-- Dropped after choose/standings.
with source_priorities as (
    select distinct
        present_sources.source_no,
        priorities.*
    from priorities
    inner join present_sources on lower(priorities.source) = present_sources.source_key
),

neighbours as (
    -- Entries of one earthquake that lie in different polygons.
    select
        one.entry_no,
        other.entry_no as site_no
    from members as one
    inner join members as other on one.cluster_no = other.cluster_no
    inner join placed as here on one.entry_no = here.entry_no
    inner join placed as there on other.entry_no = there.entry_no
    where
        here.polygon_no != there.polygon_no
        and one.cluster_no in (
            select m.cluster_no
            from members as m
            inner join placed as p on m.entry_no = p.entry_no
            group by m.cluster_no
            having min(p.polygon_no) != max(p.polygon_no)
        )
),

questions as (
    -- Is the entry's source valid at this site: its own epicentre, or a neighbour's?
    select
        entry_no,
        entry_no as site_no
    from placed
    where source_no in (select source_priorities.source_no from source_priorities)
    union all
    select
        entry_no,
        site_no
    from neighbours
),

answers as (
    select
        questions.entry_no,
        questions.site_no,
        min(rule.rank) as rank,
        min(rule.rank) filter (rule.polygon_no is not null) as local_rank,
        bool_or(coalesce(rule.above_special_studies, false)) as is_above_studies
    from questions
    inner join placed as entry on questions.entry_no = entry.entry_no
    inner join placed as site on questions.site_no = site.entry_no
    inner join source_priorities as rule on entry.source_no = rule.source_no
    where
        (rule.polygon_no is null or rule.polygon_no = site.polygon_no)
        and month_no(entry.year, coalesce(entry.month, 12))
        >= month_no(coalesce(rule.start_year, -9999), coalesce(rule.start_month, 1))
        and month_no(entry.year, coalesce(entry.month, 1))
        <= month_no(coalesce(rule.end_year, 9999), coalesce(rule.end_month, 12))
        and (
            rule.box_side is null
            or (rule.box_side = 'inside') = (
                site.latitude between rule.south_deg and rule.north_deg
                and site.longitude between rule.west_deg and rule.east_deg
            )
        )
    group by all
),

abroad as (
    -- Valid where a neighbour lies, but not where the entry itself does.
    select there.*
    from answers as there
    anti join answers as here
        on
            there.entry_no = here.entry_no
            and here.entry_no = here.site_no and here.local_rank is not null
    where there.entry_no != there.site_no and there.local_rank is not null
),

admitted as (
    select
        entry_no,
        rank,
        is_above_studies,
        false as is_mutual_border
    from answers
    where entry_no = site_no

    union all

    select
        one.entry_no,
        one.local_rank as rank,
        one.is_above_studies,
        true as is_mutual_border
    from abroad as one
    semi join abroad as other on one.entry_no = other.site_no and one.site_no = other.entry_no
)

select
    entry_no,
    min(rank)::integer as rank,
    bool_or(is_above_studies) as is_above_studies,
    arg_min(is_mutual_border, rank * 2 + is_mutual_border::integer) as is_mutual_border
from admitted
group by entry_no
