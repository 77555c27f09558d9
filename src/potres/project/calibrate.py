"""Calibrating on any result."""

from collections.abc import Sequence

from potres.catalogue.calibrate import Calibration, fit_relation
from potres.catalogue.unify import Unified
from potres.files import PathLike
from potres.project.results import open_result


def calibrate(
    unified: Unified | PathLike,
    given: str,
    wanted: str | None = None,
    *,
    form: str | None = None,
    polygons: Sequence[str] = (),
    error_ratio: float | None = None,
    hold_out: bool = False,
    name: str | None = None,
    years: Sequence[int] | None = None,
) -> Calibration:
    """Fit `wanted` ("SOURCE" for its Mw, "SOURCE:TYPE", or None for moment tensors) to `given`.

    `unified` is the result of `unify`, or a .duckdb file. `given` is "SOURCE:TYPE", with
    "*" for any source. `form` is
    linear, quadratic, offset (slope 1) or intensity (with depth). With `hold_out`, the events of
    odd days since 1970 are kept out of the fit. `years` are the first and last to use. Values
    that were copied from a moment tensor are never fitted to one.
    """
    with open_result(unified) as connection:
        return fit_relation(
            connection,
            given,
            wanted,
            form=form,
            polygons=polygons,
            error_ratio=error_ratio,
            hold_out=hold_out,
            name=name,
            years=years,
        )
