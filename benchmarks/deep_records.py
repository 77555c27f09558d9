"""Records of Vrancea and the Mediterranean slabs beside the slab's equation and two crustal ones.

Usage: deep_records.py MIRROR. A residual is log10 of the recorded over the median motion, for
each horizontal component. A period counts only up to a record's `max_usable_T`.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from potres import read_records
from potres.hazard.ground_motion import G_CM_S2, paper_table
from potres.hazard.record_checks import FOR_CRUST, FOR_DEEP, is_deep, log_medians
from potres.hazard.residuals import is_within, residuals_from
from potres.tables.remarks import collecting

FILES = {"Vrancea": "vrancea", "Slabs": "subduction_inslab"}
COLUMNS = {0: "pga", 0.2: "T0_200", 1: "T1_000"}
EQ3 = paper_table("ground_motion_equations").set_index("equation").loc["eq3"]


def residuals_of(path):
    with collecting():
        records = read_records(path)
    records = records[is_deep(records)].drop_duplicates("line")
    # Line 1 is the header, so row 0 is on line 2.
    flatfile = pd.read_csv(path, sep=";").iloc[records["line"] - 2].set_index(records.index)
    about = {"event": flatfile["event_id"], "is_in_range": is_within(FOR_DEEP, records)}
    for period_s, column in COLUMNS.items():
        for component in "UV":
            motion = flatfile[f"{component}_{column}"].abs() / G_CM_S2
            motion = motion.where(flatfile["max_usable_T"] >= period_s)
            found = {
                each.scope.name: np.log10(motion) - log_medians(each, records, period_s)
                for each in (FOR_DEEP, FOR_CRUST)
            }
            if period_s == 0:
                found["eq3"] = residuals_from(EQ3, records.assign(pga_g=motion))
            for name, residual in found.items():
                yield pd.DataFrame(
                    {**about, "period_s": period_s, "equation": name, "residual": residual}
                ).dropna()


def summary(residuals):
    groups = residuals.groupby(["region", "period_s", "equation"], sort=False)
    table = groups.agg(
        events=("event", "nunique"),
        components=("residual", "count"),
        mean=("residual", "mean"),
        scatter=("residual", "std"),
    )
    return table.round(2).reset_index().to_string(index=False)


def main(mirror):
    residuals = pd.concat(
        table.assign(region=region)
        for region, name in FILES.items()
        for table in residuals_of(mirror / f"ground-motion/deep/{name}_esm_flatfile_normal.csv")
    )
    print(
        f"In the range of {FOR_DEEP.scope.name}:", summary(residuals.query("is_in_range")), sep="\n"
    )
    print("\nAll from below the crust:", summary(residuals), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
