"""The numbers of the 2021 scenario paper, recomputed."""

from potres.project.layout import Edition
from potres.simulation.geology import brocher_density, brocher_vs
from potres.simulation.source import fault_size_km
from potres.tables.contracted import read_table


def recompute(edition: Edition) -> dict[str, float]:
    rules = read_table(edition.data / "sources" / "latecki2021" / "layer_rules.csv", "layer_rules")
    top, bottom = (rules.set_index("layer")[f"vp_{end}_km_s"] for end in ("top", "bottom"))
    speeds = {
        "sediments.top": top["pliocene"],
        "sediments.bottom": bottom["miocene"],
        "upper_crust.top": top["pre_neogene"],
        "upper_crust.bottom": bottom["upper_crust"],
        "lower_crust": top["lower_crust"],
        "mantle": top["mantle"],
    }
    values = dict(zip(("fault.length", "fault.width"), fault_size_km(5.3, 90), strict=True))
    for name, vp in speeds.items():
        values |= {
            f"table1.{name}.vs": brocher_vs(vp),
            f"table1.{name}.density": brocher_density(vp),
        }
    return {f"scenarios.{key}": value for key, value in values.items()}
