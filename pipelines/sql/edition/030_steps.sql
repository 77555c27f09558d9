-- One row is the step in Mw that a change of source makes, in one polygon and twenty years.
-- The catalogue has such a step at a border, where a source ends, and below a source's least Mw.
with others as (
    select
        catalogue.polygon,
        catalogue.year // 20 * 20 as start_year,
        giver.source,
        other.source as other_source,
        catalogue.event_id,
        (min(other.mw) - catalogue.mw)::decimal(4, 2) as difference
    from catalogue
    inner join entries as giver on catalogue.mw_entry_id = giver.entry_id
    inner join entries as other on catalogue.event_id = other.event_id
    where giver.source != other.source and other.mw is not null and other.reason != 'repeated id'
    group by
        catalogue.polygon, catalogue.year, giver.source, other.source, catalogue.event_id,
        catalogue.mw
)

select
    polygon,
    start_year,
    start_year + 19 as end_year,
    source,
    other_source,
    count(*) as pair_count,
    round(avg(difference), 2) as mw_step,
    round(stddev(difference), 2) as scatter
from others
group by polygon, start_year, source, other_source
having count(*) >= 30
order by polygon, start_year, source, other_source
