"""The numbers of the CENEC paper, recomputed from the rulebook `cenec2009`."""

from potres.catalogue.convert import to_mw
from potres.catalogue.rule_inputs import register_rules
from potres.catalogue.rulebook import load_rulebook
from potres.database import connect
from potres.project.layout import Edition
from potres.tables.contracted import read_table


def recompute(edition: Edition) -> dict[str, float]:
    rulebook = load_rulebook(edition.rules("cenec2009"))
    rivals = read_table(edition.data / "sources" / "herak2021" / "events.csv", "paper_events")
    croatian = rivals[rivals["source"] == "HHM"].set_index("year")
    eq3 = rulebook.tables["relations"].query("relation == 'eq3'").iloc[0]
    with connect() as connection:
        register_rules(connection, rulebook, None)
        # The least value of an error equation does not depend on the range of the data.
        least_sigmas = connection.sql("""
            select relation, sqrt(min(error_variance(
                x / 100, h / 100, v0, v1, v2, v3, v4, v_h, v_hh, v_xh
            )))
            from relations, range(1000) as xs (x), range(200) as hs (h)
            where v0 is not null group by relation
        """).fetchall()
        # These four error equations miss the printed range for any magnitudes, so we pick 3 to 6.5.
        greatest_sigmas = connection.sql("""
            select relation, sqrt(max(error_variance(x / 100, 0, v0, v1, v2, v3, v4, 0, 0, 0)))
            from relations, range(300, 651) as xs (x)
            where relation in ('eq1', 'eq3', 'eq4', 'eq7') and v0 is not null
                and x / 100 <= coalesce(valid_max, 6.5)
            group by relation
        """).fetchall()
        return {
            **{f"cenec.{relation}.sigma_max": sigma for relation, sigma in greatest_sigmas},
            **{f"cenec.{relation}.sigma_min": sigma for relation, sigma in least_sigmas},
            "cenec.eq3.junction": -eq3["c0"] / (eq3["c1"] - 1),
            "cenec.annex2.footnote": to_mw(rulebook, "eq12 + eq2", 5.5).item(),
            "cenec.polygon_count": len(rulebook.polygons),
            # SHARE applied CENEC's Croatian chain to the intensity, at the depth in its own row.
            **{
                f"zagreb.share.{row.year}": to_mw(
                    rulebook, "herak1995 + eq2", croatian.loc[row.year, "intensity"], row.depth_km
                ).item()
                for row in rivals[rivals["source"] == "SHARE"].itertuples()
            },
        }
