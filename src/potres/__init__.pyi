from .catalogue.calibrate import Calibration
from .catalogue.unify import Unified, unify
from .downloads.fdsn import fetch_events
from .downloads.registered import fetch
from .errors import InputError, PotresError, PotresWarning, ValidationError
from .formats.entries import Entries
from .formats.options import ReadOptions
from .formats.read import read
from .formats.write import write
from .hazard.compute import Hazard
from .hazard.nrml import write_nrml
from .hazard.records import read_records
from .hazard.regression import fit_ground_motion, ground_motion_residuals
from .intensity.read import read_intensities
from .intensity.study import IntensityStudy, analyse_intensities
from .location.first_motions import fit_mechanisms
from .location.geometry import describe_mechanisms
from .location.read import read_picks
from .location.relocate import Relocation, locate
from .location.section import depth_section
from .magnitudes.revise import RevisedMagnitudes, revise_magnitudes
from .magnitudes.york import YorkFit, york
from .pipeline.build import build
from .pipeline.own_relation import calibrate_source
from .plotting import plot
from .project.calibrate import calibrate
from .project.query import explain, load, sql
from .project.scaffold import init
from .release.archive import Release, make_release
from .release.diff import diff
from .release.update import update
from .report.page import write_report
from .seismicity.completeness import estimate_completeness
from .seismicity.decluster import decluster
from .seismicity.maps import map_seismicity
from .seismicity.poisson import poisson_tests
from .seismicity.recurrence import estimate_recurrence
from .seismicity.smoothing import smooth_seismicity
from .selection.cite import cite
from .selection.events import events
from .simulation.geology import build_model
from .simulation.measures import measure_motion, response_spectra
from .simulation.model import EarthModel
from .simulation.run import Shaking, simulate
from .simulation.scores import correlate_intensities, score_waveforms
from .simulation.waveforms import read_waveforms
from .study.named import compute_hazard, hazard_model
from .study.site.result import SiteStudy
from .study.site.study import study_site
from .tables.notes import Note
from .tables.options import TableOptions
from .validation.layers import check
from .version import __version__

__all__ = [
    "Calibration",
    "EarthModel",
    "Entries",
    "Hazard",
    "InputError",
    "IntensityStudy",
    "Note",
    "PotresError",
    "PotresWarning",
    "ReadOptions",
    "Release",
    "Relocation",
    "RevisedMagnitudes",
    "Shaking",
    "SiteStudy",
    "TableOptions",
    "Unified",
    "ValidationError",
    "YorkFit",
    "__version__",
    "analyse_intensities",
    "build",
    "build_model",
    "calibrate",
    "calibrate_source",
    "check",
    "cite",
    "compute_hazard",
    "correlate_intensities",
    "decluster",
    "depth_section",
    "describe_mechanisms",
    "diff",
    "estimate_completeness",
    "estimate_recurrence",
    "events",
    "explain",
    "fetch",
    "fetch_events",
    "fit_ground_motion",
    "fit_mechanisms",
    "ground_motion_residuals",
    "hazard_model",
    "init",
    "load",
    "locate",
    "make_release",
    "map_seismicity",
    "measure_motion",
    "plot",
    "poisson_tests",
    "read",
    "read_intensities",
    "read_picks",
    "read_records",
    "read_waveforms",
    "response_spectra",
    "revise_magnitudes",
    "score_waveforms",
    "simulate",
    "smooth_seismicity",
    "sql",
    "study_site",
    "unify",
    "update",
    "write",
    "write_nrml",
    "write_report",
    "york",
]
