-- One row is one entry with what became of it, and why.
with source_names as (
    select
        source_no,
        min(source) as source
    from present_sources
    group by source_no
)

select
    own.entry_no,
    events.leading_no,
    own.polygon_no,
    own.mw,
    case
        when events.exclusion is not null or own.event_class != 'tectonic' then 'excluded'
        when own.entry_no = events.leading_no then 'chosen'
        else 'outranked'
    end as fate,
    case
        when own.bar is not null then own.bar
        when fate = 'excluded' then events.exclusion
        when fate = 'chosen' then concat(own.basis, ', rank ' || own.rank)
        when own.place_no < winner.place_no then 'no strength that converts to Mw'
        when winner.is_above_studies and not own.is_above_studies
            then named.source || ' is ranked above all other sources here'
        when winner.is_special_study and not own.is_special_study
            then named.source || ' is a special study, and those come before catalogues'
        when own.source_no = winner.source_no then 'its source has a better entry of this event'
        when coalesce(own.rank, -1) = coalesce(winner.rank, -1)
            then named.source || ' has the same rank here, and won the tie'
        when own.basis = 'unlisted source'
            then named.source || ' has a rank here, and this source has none'
        else printf(
            '%s is preferred here: it has rank %d, and this source rank %d',
            named.source, winner.rank, own.rank
        )
    end as reason
from standings as own
inner join events on own.cluster_no = events.cluster_no
inner join standings as winner on events.leading_no = winner.entry_no
inner join source_names as named on winner.source_no = named.source_no
