"""The DVC stages, one to a module, and the running of DVC."""

__all__: list[str] = []

# Each is a module with a function `run`, which takes an edition and returns a summary.
STAGES = (
    "calibration",
    "magnitudes",
    "mechanisms",
    "fetch",
    "catalogue",
    "intensity",
    "seismicity",
    "hazard",
    "publish",
)
