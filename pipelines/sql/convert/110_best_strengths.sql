-- One row is an entry's best strength: within its validity range if any is, then by rank.
-- Dropped after publish/doubtful_pairs.
select
    entry_no,
    strength_no,
    evidence,
    sigma,
    rank,
    mw,
    -- The size for matching. The reported magnitude stands in for a missing or extrapolated Mw.
    coalesce(if(is_extrapolated, magnitude, null), mw, magnitude) as size
from converted_strengths
qualify row_number() over (
    partition by entry_no
    order by mw is null, is_extrapolated, rank, magnitude is null and mw is null, strength_no
) = 1
