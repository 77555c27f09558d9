"""What a run asks of the solver, for which a stand-in answers, and which runs are refused."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from synthetic_simulation import scenario_in

from potres.errors import PotresError
from potres.simulation import run
from potres.simulation.mesh import Mesh
from potres.simulation.propagate import Motion
from potres.simulation.source import liu_slip


@pytest.fixture(scope="module")
def scenario(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenario")
    (folder / "stations.csv").write_text("station,lat,lon,pga_g\nA,45.95,16,0.1\n")
    return scenario_in(folder, stations="stations.csv", duration_s=20, map_spacing_km=20)


@pytest.fixture
def problems(monkeypatch):
    """The ground moves at 1 m/s throughout."""

    def propagate(problem, ranks, scratch):
        asked.append(problem)
        times = (np.arange(len(problem.moment_steps_nm)) + 0.5) * problem.step_s
        return Motion(times, np.ones((len(problem.receivers), 3, len(times))), 1)

    asked = []
    monkeypatch.setattr(run, "propagate", propagate)
    return asked


def test_each_patch_releases_its_share_of_the_moment_from_when_it_breaks(scenario, problems):
    run._low_frequencies(scenario, 1, None)
    [problem], fault = problems, scenario.fault
    ends = problem.step_s * np.arange(1, len(problem.moment_steps_nm) + 1)
    assert 20 <= ends[-1] < 20 + 2 * problem.step_s
    onsets = np.linalg.norm(problem.sources - [0, 0, 9], axis=1) / 2.2
    expected = 1e17 / 300 * liu_slip(np.subtract.outer(ends, onsets) / fault.rise_time_s)
    np.testing.assert_allclose(problem.moment_steps_nm.cumsum(axis=0), expected, rtol=1e-9)
    # The station comes before the two nodes.
    assert len(problem.receivers) == 3
    assert problem.receivers[0] == pytest.approx([5.56, 0, 0], abs=0.001)
    assert problem.q_frequency_hz == pytest.approx(0.6 * 0.25)
    run._low_frequencies(replace(scenario, attenuation=False), 1, None)
    assert problems[1].q_frequency_hz is None


def test_the_last_twentieth_of_the_motion_fades_as_a_cosine(scenario, problems):
    motion = run._low_frequencies(scenario, 1, None)
    end = len(motion.times_s) * problems[0].step_s
    phase = np.interp(motion.times_s, (0.95 * end, end), (0, np.pi))
    assert motion.velocity[0, 0] == pytest.approx((1 + np.cos(phase)) / 2)


@pytest.mark.parametrize(("mw", "is_untested"), [(6, False), (6.1, True)])
def test_a_result_says_when_few_records_test_its_magnitude(scenario, problems, mw, is_untested):
    found = run.shaking_of(replace(scenario, fault=replace(scenario.fault, mw=mw)), 1, None)
    assert any("above Mw 6," in note for note in found.notes) == is_untested
    assert (len(found.shake_map), len(found.waveforms), len(found.scores)) == (2, 3, 1)


def test_a_run_must_fit_the_memory_and_the_hours(scenario, monkeypatch):
    asked = []
    monkeypatch.setattr(Mesh, "cost", lambda _, *given: asked.append(given) or (7200, 4.5e9))
    assert run.estimate(scenario, 3, 4.5, 2).endswith("good to 0.25 Hz: about 120 min and 4.5 GB")
    assert asked == [(20, 3, 3)]
    for memory_gb, hours in ((4.49, 2), (4.5, 1.9999)):
        with pytest.raises(PotresError, match="does not fit"):
            run.estimate(scenario, 1, memory_gb, hours)
    with pytest.raises(PotresError, match="1 or more"):
        run.estimate(scenario, 0, 4.5, 2)
    # Without a limit of the user's, a tenth of the machine's memory is left free.
    monkeypatch.setattr(run, "_memory_bytes", lambda: 5.01e9)
    assert "4.5 GB" in run.estimate(scenario, 1, None, 2)
    monkeypatch.setattr(run, "_memory_bytes", lambda: 4.99e9)
    with pytest.raises(PotresError, match="does not fit"):
        run.estimate(scenario, 1, None, 2)


@pytest.mark.parametrize(("options", "scratch"), [({}, None), ({"ranks": 2}, run.Path())])
def test_a_run_has_one_rank_and_a_day_unless_it_is_told(scenario, monkeypatch, options, scratch):
    """Several ranks work in the current folder, which their machines are likely to share."""
    asked = []
    monkeypatch.setattr(run, "read_scenario", lambda *_: scenario)
    monkeypatch.setattr(run, "estimate", lambda _, *limits: asked.append(limits))
    monkeypatch.setattr(run, "shaking_of", lambda _, *given: SimpleNamespace(given=given))
    ranks = options.get("ranks", 1)
    assert run.simulate("synthetic.yaml", **options).given == (ranks, scratch)
    assert asked == [(ranks, None, 24)]
