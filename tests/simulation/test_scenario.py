import numpy as np
import pandas as pd
import pytest
from plain_simulation import plain_velocity

import potres
from potres.simulation.model import read_model
from potres.simulation.propagate import propagate
from potres.simulation.scenario import read_scenario

SCENARIO = """format_version: 1
model: {model}
source: {{latitude: 45.9, longitude: 16, depth_km: 6, mw: 5, strike: 0, dip: 90, rake: 0}}
box: [45.8, 46.0, 15.85, 16.15]
max_frequency_hz: {frequency}
duration_s: 15
stations: stations.csv
"""


@pytest.fixture
def scenario(file):
    file("station,lat,lon,vs30,pga_g\nA,45.95,16,400,0.1\nFAR,47,16,,\n", "stations.csv")
    return lambda model="balkan", frequency=0.5: file(
        SCENARIO.format(model=model, frequency=frequency), "synthetic.yaml"
    )


def test_a_model_from_horizons_follows_the_rules_and_its_file_keeps_it(tmp_path):
    horizons = pd.DataFrame(
        {"latitude": [45, 45, 45.1, 45.1], "longitude": [16, 16.1] * 2, "miocene_km": 2.0}
    )
    potres.build_model(horizons, "Synthetic č").write(tmp_path / "model.nc")
    model = read_model(tmp_path / "model.nc")
    column = (
        model.weights(np.array([0, 3, 35, 50]))
        @ model.columns(np.array([45.05]), np.array([16.05]))[0]
    )
    assert model.title == "Synthetic č"
    assert column[:, 0] == pytest.approx([1.7, 4.2, 7, 8], abs=0.001)
    # Table 1, and Q = 0.02 vs.
    assert column[0] == pytest.approx([1.7, 0.430, 1.755, 8.6], rel=0.005)
    with pytest.raises(potres.PotresError, match="horizons cross"):
        potres.build_model(horizons.assign(pliocene_km=3))


def test_a_run_that_cannot_fit_is_refused(cli, scenario):
    said = cli("simulate", "run", scenario("idealised-basin", 10), "-o", "out", exit_code=1)
    assert "does not fit" in said
    said = cli("simulate", "run", scenario("idealised-basin"), "--dry-run", "-o", "out")
    assert "idealised" in said
    assert "172 m, good to 0.5 Hz" in said


def test_a_run_that_ends_before_the_shaking_says_so(scenario):
    path = scenario()
    path.write_text(path.read_text().replace("duration_s: 15", "duration_s: 5"))
    assert "give a duration_s of 11 or more" in read_scenario(path).notes[-1]
    assert "duration_s" not in read_scenario(scenario()).notes[-1]


def test_a_scenario_from_end_to_end(cli, scenario, tmp_path, monkeypatch):
    """It is elastic and has one rank, since test_solver.py runs the solver in the other way."""

    def recorded(problem, *settings):
        solved.append((problem, propagate(problem, *settings)))
        return solved[-1][1]

    solved, path = [], scenario()
    monkeypatch.setattr("potres.simulation.run.propagate", recorded)
    path.write_text(path.read_text() + "attenuation: false\n")
    assert "1 station(s) outside" in cli("simulate", "run", path, "-o", "out")
    [(problem, motion)] = solved
    plain = plain_velocity(problem)
    np.testing.assert_allclose(motion.velocity, plain, rtol=0, atol=1e-4 * abs(plain).max())
    nodes = pd.read_csv("out/shake_map.csv")
    stream = potres.read_waveforms("out/waveforms.mseed").filter(
        "lowpass", freq=0.2, zerophase=True
    )
    # Along the strike of a strike-slip fault, only SH waves are radiated.
    north, east, _ = (trace.data.std() for trace in stream)
    assert east > 5 * north
    assert pd.read_csv("out/scores.csv").measure.tolist() == ["pga_g"]
    # Over 20 km the high frequencies fall off smoothly, and they hold most of the peaks.
    away = np.hypot(nodes.latitude - 45.9, 0.7 * (nodes.longitude - 16))
    assert nodes.broadband_pga_g.corr(away, "spearman") < -0.95
    assert (nodes.broadband_pgv_cm_s > nodes.pgv_cm_s).all()
    assert set(nodes.vs30) == {760}
    points = nodes[["latitude", "longitude"]].assign(
        intensity=2 + 8 * nodes.pgv_cm_s.rank(pct=True)
    )
    points.to_csv(tmp_path / "points.csv", index=False)
    cli("simulate", "correlate", "out", "points.csv", "-o", "rank.csv")
    assert pd.read_csv("rank.csv").spearman[0] == pytest.approx(1, abs=0.001)


def test_specfem_files(cli, scenario, tmp_path):
    cli("simulate", "specfem", scenario(), "--spacing", 5, "-o", "out")
    lines = (tmp_path / "out/tomography_model.xyz").read_text().splitlines()
    ends, spacing, counts, _ = (np.array(line.split(), float) for line in lines[:4])
    rows = np.loadtxt(lines[4:])
    assert (ends[3:] - ends[:3]) / spacing + 1 == pytest.approx(counts)
    assert len(rows) == counts.prod()
    assert rows[1, :3] - rows[0, :3] == pytest.approx([5000, 0, 0])
    assert rows[-1, :5] == pytest.approx([*ends[3:5], 0, 5800, 3450])
    cmt = (tmp_path / "out/CMTSOLUTION").read_text().splitlines()
    assert len(cmt) == 13 * 300
    assert sum(float(line[4:]) for line in cmt if line.startswith("Mtp")) == pytest.approx(
        -(10**23.55), rel=1e-5
    )
    assert (tmp_path / "out/STATIONS").read_text().split()[:3] == ["A", "SY", "5559.7"]
