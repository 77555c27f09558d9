-- One row is the row of hierarchies.csv that applies to one strength type, source, polygon and
-- month, with the reason if it rules that type out.
with cases as (
    select distinct
        source_no,
        polygon_no,
        month_no,
        is_offshore,
        strength_type,
        is_direct
    from placed_strengths
),

owners as (
    -- The names under which a source finds its rows, the most specific first.
    select distinct
        source_no,
        unnest([source_key, 'any_source', if(is_special_study, 'special_study', null), 'fallback'])
            as owner,
        unnest([1, 2, 3, 4]) as layer
    from present_sources
)

select
    cases.*,
    hierarchies.rank,
    hierarchies.chain,
    hierarchies.evidence,
    owners.owner = 'fallback' as is_fallback,
    hierarchies.measured_sigma,
    coalesce(hierarchies.may_copy_tensors, false) as may_copy_tensors,
    case
        when hierarchies.chain = 'unused' then 'not used for this source'
        when cases.month_no < month_no(hierarchies.start_year, coalesce(hierarchies.start_month, 1))
            then concat(
                'not used before ',
                hierarchies.start_year, printf('-%02d', hierarchies.start_month)
            )
        when cases.month_no > month_no(hierarchies.end_year, coalesce(hierarchies.end_month, 12))
            then concat(
                'not used after ', hierarchies.end_year, printf('-%02d', hierarchies.end_month)
            )
        when hierarchies.onshore_only and cases.is_offshore then 'not used offshore'
    end as refusal
from cases
inner join owners on cases.source_no = owners.source_no
inner join hierarchies
    on
        owners.owner = lower(hierarchies.source)
        and cases.strength_type = hierarchies.strength_type
        and (hierarchies.polygon_no is null or cases.polygon_no = hierarchies.polygon_no)
        and (not cases.is_direct or hierarchies.except_tensors is not true)
qualify row_number() over (
    partition by
        cases.source_no, cases.polygon_no, cases.month_no, cases.is_offshore, cases.strength_type,
        cases.is_direct
    order by
        owners.layer asc, hierarchies.polygon_no asc nulls last, refusal asc nulls first,
        hierarchies.row_no desc
) = 1
