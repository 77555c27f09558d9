-- One row joins a cluster of entries to another. A cluster's number is its lowest entry_no.
-- Each round joins the clusters that are each other's best match. Two clusters may join only if
-- every entry of one is a candidate for every entry of the other. That rules out both chains and
-- two entries that one file tells apart.
with recursive rounds as (
    select
        entry_no as a,
        other_no as b,
        1 as a_size,
        1 as b_size,
        cost::bigint as cost,
        doubt is null as is_firm,
        false as is_merge
    from candidate_pairs

    union all

    (
        with links as (
            select
                *,
                -- One number that orders by mean cost, and breaks ties the same way from both ends.
                ((cost // (a_size * b_size))::hugeint << 64) + (a::bigint << 32) + b as merit
            from rounds
            where not is_merge
        ),

        best as (
            select
                cluster_no,
                min(merit) as merit
            from (
                select
                    unnest([a, b]) as cluster_no,
                    merit
                from links
                where is_firm
            ) as ends
            group by cluster_no
        ),

        merged as materialized (
            select links.*
            from links
            inner join best as of_a on links.a = of_a.cluster_no and links.merit = of_a.merit
            inner join best as of_b on links.b = of_b.cluster_no and links.merit = of_b.merit
        ),

        moved as (
            select
                unnest([a, b]) as old_no,
                a as new_no,
                a_size + b_size as size
            from merged
        ),

        relinked as (
            select
                links.cost,
                links.is_firm,
                links.a_size * links.b_size as pair_count,
                coalesce(of_a.new_no, links.a) as one_no,
                coalesce(of_b.new_no, links.b) as other_no,
                coalesce(of_a.size, links.a_size) as one_size,
                coalesce(of_b.size, links.b_size) as other_size
            from links
            left join moved as of_a on links.a = of_a.old_no
            left join moved as of_b on links.b = of_b.old_no
            where one_no != other_no and exists (select 1 from merged)
        )

        select
            a,
            b,
            a_size,
            b_size,
            cost,
            is_firm,
            true as is_merge
        from merged

        union all

        select
            least(one_no, other_no) as a,
            greatest(one_no, other_no) as b,
            if(one_no < other_no, one_size, other_size) as low_size,
            if(one_no < other_no, other_size, one_size) as high_size,
            sum(cost)::bigint as cost,
            bool_or(is_firm) as is_firm,
            false as is_merge
        from relinked
        group by all
        having sum(pair_count) = low_size * high_size
    )
)

select
    a as cluster_no,
    b as joined_no
from rounds
where is_merge
