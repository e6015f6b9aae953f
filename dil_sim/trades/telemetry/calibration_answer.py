"""What a calibration found: its summary, its sections and its mission file."""

from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

from dil_sim.inputs.mission.loader import mission_yaml
from dil_sim.presentation.sections import Section, Table
from dil_sim.results.tables import FORMAT
from dil_sim.trades.telemetry.calibration import Calibration, value_text
from dil_sim.trades.telemetry.sections import label, overlay_section, text
from dil_sim.trades.telemetry.simulated import CHANNELS

CALIBRATED = "calibrated.yaml"
_MEANING = (
    "The uncertainty is one standard deviation. It allows for residuals that are correlated in "
    "time, but not for what the models leave out: test the values on another record."
)


def summary(fit: Calibration) -> dict[str, Any]:
    """The content of summary.json."""
    keys, found = [axis.key for axis in fit.axes], fit.determination
    return {
        "format": FORMAT,
        "mission": fit.mission.name,
        "version": version("dil-sim"),
        "converged": bool(fit.converged),
        "values": {key: _value(fit, k) for k, key in enumerate(keys)},
        "undetermined": [key for k, key in enumerate(keys) if not found.is_determined(k)],
        "trade_offs": [[keys[k] for k in group] for group in found.trade_offs],
        "correlation": found.correlation.tolist(),
        "set": dict(fit.changes),
        "fitted_channels": list(fit.channels),
        "before": [each.as_json() for each in fit.before],
        "after": [each.as_json() for each in fit.after],
    }


def _value(fit: Calibration, k: int) -> dict[str, Any]:
    axis, found = fit.axes[k], fit.determination
    assert axis.span is not None
    span, has_effect = axis.span, found.has_effect[k]
    return {
        "value": span.scale.number(value_text(axis, fit.x[k])) if has_effect else None,
        "uncertainty": float(found.sigma[k] * (span.high - span.low)) if has_effect else None,
        "unit": span.scale.unit,
        "range": [span.low, span.high],
        "determined": found.is_determined(k),
        "on_bound": fit.bound(k) if has_effect else None,
        "finding": _finding(fit, k),
    }


def _finding(fit: Calibration, k: int) -> str:
    found = fit.determination
    if not found.has_effect[k]:
        return "Not determined: no measurable effect, so it is left as it was"
    partners = [
        fit.axes[j].key for group in found.trade_offs if k in group for j in group if j != k
    ]
    findings = []
    if partners:
        findings.append(f"Not determined alone: correlated with {', '.join(partners)}")
    elif not found.is_determined(k):
        findings.append("Not determined: the data hardly narrow its range")
    if bound := fit.bound(k):
        findings.append(f"On its {bound} bound: widen the range, or look for another cause")
    return ". ".join(findings) or "Determined"


def sections(fit: Calibration) -> list[Section]:
    """The values, the errors before and after, and then each record against the fitted run."""
    values = {axis.key: _value(fit, k) for k, axis in enumerate(fit.axes)}
    good = sum(each["determined"] and not each["on_bound"] for each in values.values())
    headline = f"Inputs that the telemetry determines within their ranges: {good} of {len(values)}."
    if not fit.converged:
        headline += " The fit did not converge: narrow the ranges, or fit fewer inputs."
    rows = [[key, *_shown(each), each["finding"]] for key, each in values.items()]
    tables = [
        Table("Fitted values", ["Input", "Value", "Uncertainty", "Finding"], rows, _MEANING),
        Table("RMS error", ["Record", "Channel", "Fitted", "Before", "After"], list(_gains(fit))),
    ]
    records = [overlay_section(each, "Calibrated, against") for each in fit.after]
    return [Section("Calibration", headline, tables), *records]


def _shown(value: dict[str, Any]) -> list[str | None]:
    if value["value"] is None:
        return [None, None]
    unit = value["unit"]
    return [f"{value['value']:.4g} {unit}".strip(), f"{value['uncertainty']:.2g} {unit}".strip()]


def _gains(fit: Calibration) -> Iterator[list[str]]:
    for before, after in zip(fit.before, fit.after, strict=True):
        for name in (name for name in after.pairs if name in before.pairs):
            rms = (
                text(CHANNELS[name], each.pairs[name].errors()["rms"]) for each in (before, after)
            )
            yield [after.name, label(CHANNELS[name]), "yes" if name in fit.channels else "no", *rms]


def calibrated_yaml(fit: Calibration) -> str:
    """The whole mission with the fitted values, under a comment that lists them."""
    lines = [f"Calibrated against {', '.join(each.name for each in fit.after)}:"]
    for k, axis in enumerate(fit.axes):
        value, uncertainty = _shown(_value(fit, k))
        fitted = f"{value} +/- {uncertainty}. " if value else ""
        lines.append(f"  {axis.key}: {fitted}{_finding(fit, k)}.")
    comment = "".join(f"# {line}\n" for line in "\n".join(lines).splitlines())
    return comment + mission_yaml(fit.mission).partition("\n")[2]
