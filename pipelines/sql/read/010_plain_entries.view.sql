-- One row is one entry, with its first magnitude, its first intensity and a list of the rest.
with shown_strengths as (
    select * from reported_strengths
    union all by name
    -- An Mw goes before a moment that is the entry's preferred strength, as in NDK. It is reported
    -- as M0, so that a later reading drops it, and converts the moment by its own rulebook.
    select
        entry_no,
        -1 as strength_no,
        'Mw' as strength_type,
        'M0' as reported_type,
        round((log10(strength) + 7) * 2 / 3 - 10.7, 2) as strength,
        agency
    from reported_strengths
    where strength_type = 'M0' and strength_no = 0
),

placed_strengths as (
    select
        *,
        strength_type != 'M0' and strength_no = min(strength_no) over (
            partition by entry_no, is_magnitude(strength_type), is_intensity(strength_type)
        ) as has_own_column
    from shown_strengths
),

further as (
    select
        entry_no,
        string_agg(
            concat(
                coalesce(reported_type, strength_type), '=', strength,
                '+-' || strength_sigma, '@' || replace(agency, ';', ',')
            ),
            '; ' order by strength_no
        ) as other_strengths
    from placed_strengths
    where not has_own_column
    group by entry_no
)

select
    entry.*,
    entry.source_id as id,
    magnitude.strength as magnitude,
    magnitude.strength_sigma as magnitude_sigma,
    magnitude.reported_type as reported_magnitude_type,
    magnitude.agency as magnitude_agency,
    degree.strength as intensity,
    degree.strength_type as intensity_type,
    further.other_strengths,
    if(magnitude.reported_type is null, null, magnitude.strength_type) as magnitude_type
from reported_entries as entry
left join placed_strengths as magnitude
    on
        entry.entry_no = magnitude.entry_no
        and magnitude.has_own_column and is_magnitude(magnitude.strength_type)
left join placed_strengths as degree
    on
        entry.entry_no = degree.entry_no
        and degree.has_own_column and is_intensity(degree.strength_type)
left join further on entry.entry_no = further.entry_no
where entry.repeat_of is null
order by entry.entry_no
