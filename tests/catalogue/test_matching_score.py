"""Real catalogues, issued again as synthetic sources with errors. Run with -s for the scores."""

import numpy as np
import pandas as pd
import pytest
from helpers import entry, unify_rows

import potres

KM = 1 / 111.195


def reissue(table, source, random):
    """85% of the events, with heavy-tailed errors that are larger before 1964."""
    table = table.sample(frac=0.85, random_state=random)
    early = (table["year"] < 1964).to_numpy(bool)
    noise = random.standard_t(5, size=(4, len(table)))
    time_s = table["time_s"] + noise[0] * np.where(early, 10, 1.5)
    step = np.where(early, 15, 7) * KM
    return pd.DataFrame(
        {
            "source": source,
            "id": table["line"],
            "time": np.datetime_as_string(
                (time_s * 10).round().to_numpy().astype("int64").astype("datetime64[100ms]"), "ms"
            ),
            "latitude": table["latitude"] + noise[1] * step,
            "longitude": table["longitude"]
            + noise[2] * step / np.cos(np.radians(table["latitude"])),
            "magnitude": (table["magnitude"] + noise[3] * 0.15).round(1),
            "magnitude_type": "Mw",
        }
    )


def pair_count(entries, *keys):
    sizes = entries.groupby(list(keys)).size()
    return (sizes * (sizes - 1) // 2).sum()


@pytest.mark.parametrize(
    ("name", "selection"),
    [
        ("comcat/adriatic.csv", "year > 0"),
        ("sihex/SIHEXV2-catalogue-final.txt", "year > 0"),
        ("hmtk/Aegean_ExtendedCat1.csv", "year > 0"),
        ("cpti15/cpti15.csv", "year >= 1900 and time_precision == 'second'"),
        # Dense sequences alone: Umbria-Marche 1997 and Friuli 1976, then the Annecy area in 1996.
        (
            "comcat/adriatic.csv",
            "year in [1976, 1997] and latitude > 42.5 and 12.5 < longitude < 13.6",
        ),
        (
            "sihex/SIHEXV2-catalogue-final.txt",
            "year == 1996 and 45.8 < latitude < 46.1 and 5.9 < longitude < 6.3",
        ),
    ],
)
def test_precision_and_recall(mirror, tmp_path, name, selection):
    table = potres.read(mirror / "catalogues" / name).to_frame()
    table = table.dropna(subset=["latitude", "magnitude"]).query(selection)
    random = np.random.default_rng(7)
    pd.concat(reissue(table, source, random) for source in "ABC").to_parquet(
        tmp_path / "synthetic.parquet"
    )
    entries = potres.unify(tmp_path / "synthetic.parquet").entries
    right = pair_count(entries, "event_id", "source_id")
    precision, recall = (
        right / pair_count(entries, "event_id"),
        right / pair_count(entries, "source_id"),
    )
    print(
        f"{name} ({selection}): {len(table)} events, precision {precision:.4f}, recall {recall:.4f}"
    )
    assert min(precision, recall) >= 0.99


def test_three_synthetic_sources_give_each_earthquake_once():
    """DuckDB 2.0.0 gives 66."""
    random = np.random.default_rng(0)
    rows = [
        entry(
            source,
            f"{1970 + n // 2}-05-06T12:{30 + n % 2 * 9}:{20 + random.uniform(-3, 3):.1f}",
            str(n),
            latitude=round(45.9 + random.normal() * 0.05, 3),
            magnitude=round(5 + random.normal() * 0.1, 1),
            magnitude_type="Mw",
        )
        for n in range(60)
        for source in "ABC"
        if source == "A" or random.uniform() < 0.85
    ]
    assert len(unify_rows(rows).catalogue) == 60
