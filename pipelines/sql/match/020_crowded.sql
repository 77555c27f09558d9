-- One row is an entry in a crowd: many entries of one source with the same stated time, usually a
-- bare date. Nothing tells which of them matches another source's entry, so they are kept out of
-- the search for pairs, whose cost would grow with the square of their number.
with moments as (
    select
        source_no,
        file_no,
        time_s
    from matchable
    where
        time_s in (
            select m.time_s from matchable as m
            group by m.time_s
            having count(*) > 10
        )
    group by all
    having count(*) > 10
)

select
    matchable.entry_no,
    matchable.source_no,
    floor(matchable.time_s / 86400)::integer as day_no
from matchable
semi join moments
    on
        matchable.source_no = moments.source_no and matchable.file_no = moments.file_no
        and matchable.time_s = moments.time_s
qualify
    count(*) over (partition by matchable.source_no, matchable.time_s) > 300
    or count(*) over (
        partition by
            matchable.source_no,
            matchable.time_s,
            round(matchable.latitude),
            round(matchable.longitude)
    ) > 10
