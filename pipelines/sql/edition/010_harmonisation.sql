-- One row compares the Mw converted from one source's strength type with that of moment tensors.
with usage as (
    select
        source,
        strength_type,
        count(*) filter (is_used) as used_count
    from event_strengths
    group by source, strength_type
),

compared as (
    select
        source,
        strength_type,
        string_agg(distinct conversion, '; ' order by conversion) as conversion,
        count(*) as pair_count,
        count(*) filter (is_judged) as judged_count,
        avg(difference) filter (is_judged) as bias,
        stddev(difference) filter (is_judged) as scatter,
        count(*) filter (is_judged and is_covered) as covered_count
    from tensor_pairs
    group by source, strength_type
)

select
    compared.source,
    compared.strength_type,
    compared.conversion,
    compared.pair_count,
    compared.judged_count,
    compared.covered_count,
    usage.used_count,
    round(compared.bias, 3) as bias,
    round(compared.scatter / sqrt(compared.judged_count), 3) as bias_sigma,
    round(compared.scatter, 3) as scatter,
    round(compared.covered_count / nullif(compared.judged_count, 0), 3) as covered_share,
    if(compared.judged_count >= 30 and usage.used_count > 0, abs(compared.bias) <= 0.1, null)
        as meets_target
from compared
inner join usage on compared.source = usage.source and compared.strength_type = usage.strength_type
order by compared.source, compared.strength_type
