"""Fitting inputs to telemetry, by bounded and iteratively reweighted least squares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

from dil_sim.astro.constants import Array
from dil_sim.errors import InputError, Where
from dil_sim.inputs.errors import InputErrors, quoted, suggestion
from dil_sim.inputs.formats.dates import parse_instant
from dil_sim.inputs.formats.telemetry import Telemetry, read_telemetry
from dil_sim.inputs.schema.mission import Mission
from dil_sim.trades.axes import Axis, read_axes
from dil_sim.trades.case_runner import CaseRunner
from dil_sim.trades.cases import Case, case_of, check_some_load
from dil_sim.trades.scales import rounded
from dil_sim.trades.telemetry.overlay import Overlay, Reading, overlay, paired
from dil_sim.trades.telemetry.simulated import CHANNELS, DEPTH, Simulated
from dil_sim.trades.telemetry.uncertainty import Determination, determination, weight

_STEP = 0.01  # of a range: well above the noise of the integrators and of event times
_ON_BOUND = 0.005
_ROUNDS, _MOST_STEPS, _TOLERANCE = 3, 15, 3e-3
_PULL = 0.3  # toward the middle, in standard deviations for a whole range: it only breaks ties


class Record(NamedTuple):
    """Telemetry, with the changes to the mission that put a run on its date."""

    telemetry: Telemetry
    changes: Mapping[str, str]


@dataclass(frozen=True)
class Calibration:
    """A finished fit. `x` places each axis in its range, from 0 to 1."""

    axes: Sequence[Axis]
    x: Array
    determination: Determination
    changes: Mapping[str, str]
    mission: Mission
    channels: Sequence[str]
    before: Sequence[Overlay]
    after: Sequence[Overlay]
    converged: bool

    def bound(self, k: int) -> str | None:
        """The end of its range at which a value has stopped, if any."""
        is_low, is_high = self.x[k] < _ON_BOUND, self.x[k] > 1 - _ON_BOUND
        return "low" if is_low else "high" if is_high else None


def read_record(source: str | Path, reading: Reading) -> Record:
    """Read `FILE`, or `FILE@DATE` for a record that is to be compared with a run from that date."""
    file, at, date = str(source).rpartition("@")
    if not at or not date[:1].isdigit() or Path(source).exists():
        return Record(read_telemetry(Path(source), reading.columns), {})
    errors = InputErrors()
    with errors.gathering(Where(f"--telemetry {source}")):
        start = parse_instant(date)
    errors.raise_any()
    return Record(read_telemetry(Path(file), reading.columns), {"start": start.isoformat()})


def fitted_axes(mission: Mission, vary: Mapping[str, Any], changes: Any) -> list[Axis]:
    """The inputs to fit, each a range of a quantity that the mission accepts at both ends."""
    if not vary:
        raise InputError("No input is named to fit.", "Add one: --vary 'bus.power=0.5 W..2 W'.")
    axes = read_axes(mission, vary, changes)
    for axis in axes:
        if not axis.span or axis.span.scale.kind != "quantity" or axis.span.low >= axis.span.high:
            fix = "Write LOW..HIGH with the lower first, as in '0.5 W..2 W'."
            raise InputError("This is not a range of a quantity.", fix, Where(f"--vary {axis.key}"))
        for x in (0.0, 1.0, 0.5 + _STEP / 7):  # the last is refused by a key for whole numbers
            check_some_load(mission, [case_of([(axis, value_text(axis, x))])])
    return axes


def value_text(axis: Axis, x: float) -> str:
    """The value at a fraction of an axis's range, as it would be typed."""
    assert axis.span is not None
    width = axis.span.high - axis.span.low
    return axis.span.scale.text(rounded(axis.span.low + float(x) * width, width))


def calibrate(
    runner: CaseRunner,
    axes: Sequence[Axis],
    records: Sequence[Record],
    reading: Reading,
    channels: Sequence[str] = (),
) -> Calibration:
    """Fit the axes to the records. An input that has no effect keeps the mission's own value."""
    problem = _Problem(runner, axes, records, reading, channels)
    x, converged = np.full(len(axes), 0.5), False
    for _ in range(_ROUNDS):
        problem.reweigh(x)
        fit = least_squares(
            problem.residuals, x, problem.jacobian, (0, 1), "dogbox",
            ftol=_TOLERANCE / 10, xtol=_TOLERANCE, max_nfev=_MOST_STEPS,
        )  # fmt: skip
        x, moved, converged = fit.x, np.abs(fit.x - x).max(), fit.success
        if moved < _STEP:
            break
    problem.reweigh(x)
    found = determination(problem.jacobian(x)[: -len(x)])
    values = zip(axes, x, found.has_effect, strict=True)
    case = case_of((axis, value_text(axis, each)) for axis, each, counts in values if counts)
    mission, after = case.mission(runner.mission), problem.overlays(case)
    return Calibration(
        axes, x, found, case.changes, mission, problem.channels, problem.before, after, converged
    )


class _Problem:
    """The weighted residuals of all records, as a function of the inputs."""

    def __init__(
        self,
        runner: CaseRunner,
        axes: Sequence[Axis],
        records: Sequence[Record],
        reading: Reading,
        channels: Sequence[str],
    ) -> None:
        self._runner, self._axes, self._records, self._reading = runner, axes, records, reading
        self._progress = runner.options.tracker("Fitting", 12 * (len(axes) + 1) * len(records))
        self._known: dict[tuple[str, ...], list[Array]] = {}
        self._weights: list[float] = []
        self.before = self.overlays(Case({}))
        self.channels = _chosen(channels, self.before)
        self._names = [[name for name in self.channels if name in o.pairs] for o in self.before]

    def _runs(self, cases: Sequence[Case]) -> list[list[Simulated]]:
        """For each case, a run on the date of each record."""
        count = len(self._records)
        dated = [Case({}, {}, {**c.changes, **r.changes}) for c in cases for r in self._records]
        results = self._runner.results(dated, self._progress)
        runs = [Simulated(each, self._reading.satellite) for each in results]
        return [runs[k : k + count] for k in range(0, len(runs), count)]

    def overlays(self, case: Case) -> list[Overlay]:
        both = zip(self._records, self._runs([case])[0], strict=True)
        return [overlay(record.telemetry, run, self._reading) for record, run in both]

    def _errors(self, points: Sequence[Array]) -> list[list[Array]]:
        """For each point, the residuals of each channel of each record."""
        keys = [tuple(map(value_text, self._axes, x)) for x in points]
        new = [key for key in dict.fromkeys(keys) if key not in self._known]
        cases = [case_of(zip(self._axes, key, strict=True)) for key in new]
        for key, runs in zip(new, self._runs(cases), strict=True):
            self._known[key] = []
            for first, names, run in zip(self.before, self._names, runs, strict=True):
                pairs = paired(first.record, run, first.alignment.t_s)
                if any(
                    n not in pairs or len(pairs[n].t_s) != len(first.pairs[n].t_s) for n in names
                ):
                    message = f"With {', '.join(key)}, the run does not cover the same samples."
                    raise InputError(message, "Narrow the ranges.", Where("--vary"))
                self._known[key] += [pairs[n].simulated - pairs[n].measured for n in names]
        return [self._known[key] for key in keys]

    def reweigh(self, x: Array) -> None:
        resolutions = [CHANNELS[name].resolution for names in self._names for name in names]
        self._weights = list(map(weight, self._errors([x])[0], resolutions))

    def residuals(self, x: Array) -> Array:
        weighted = map(np.multiply, self._errors([x])[0], self._weights)
        return np.concatenate([*weighted, _PULL * (x - 0.5)])

    def jacobian(self, x: Array) -> Array:
        steps = np.where(x > 0.5, -_STEP, _STEP)
        points = list(x + np.diag(steps))
        self._errors([x, *points])  # together, so that workers share them
        return np.transpose([self.residuals(point) - self.residuals(x) for point in points]) / steps


def _chosen(channels: Sequence[str], overlays: Sequence[Overlay]) -> list[str]:
    """By default all but the depth of discharge, which repeats the current."""
    known = [name for name in CHANNELS if any(name in each.pairs for each in overlays)]
    for name in channels:
        if name not in known:
            message = f"{quoted(name)} is not a channel of both the run and the telemetry."
            raise InputError(message, suggestion(name, known), Where("--channel"))
    return [name for name in known if name in channels or (not channels and name != DEPTH)]
