"""Whether the activities of the ConOps get done."""

from collections.abc import Iterator

from dil_sim.checks.base import Design, Finding, finding
from dil_sim.declarations import METRICS
from dil_sim.declarations.activities import ACTIVITY, CAUSES
from dil_sim.declarations.subsystems.payload import NOTABLE_FRACTION
from dil_sim.inputs.schema.parts import Payload
from dil_sim.wording import counted

_DUTY_SLACK = 0.05  # a run may end part-way round
_SHARE = METRICS["payload_availability"]


def activities_done(design: Design) -> Iterator[Finding]:
    """The budgets leave out the power of work that is not done. A requirement may allow that."""
    judged = design.mission.required_metrics
    flights = [each for each in design.flights if each.metrics["flight_s"]]
    for activity in design.spacecraft.conops.activities if flights else ():
        prefix = f"{ACTIVITY}{activity.name}."
        wanted, done, *lost = (
            int(sum(each.metrics[prefix + key] for each in flights))
            for key in ("wanted", "done", *(f"lost_to_{cause}" for cause in CAUSES))
        )
        why = f"mostly as {list(CAUSES.values())[lost.index(max(lost))]}"
        if not done:
            why = f" ({counted(wanted, 'run')} lost, {why})" * bool(wanted)
            message = f"{activity.name} never completes{why}, so the margins leave out its work."
            fix = (
                "Check what starts it, its guard, and the modes that list it; or lengthen the run."
            )
            yield finding("activity_undone", False, message, fix)
        elif done <= (1 - NOTABLE_FRACTION) * wanted and not judged & {
            prefix + "availability",
            prefix + "done",
        }:
            message = f"{activity.name} completes {done:,} of {wanted:,} runs, {why}."
            fix = f"Raise its priority, or state what is enough: '{prefix}availability >= 80 %'."
            yield finding("activity_undone", False, message, fix)


def duty_limits(design: Design) -> Iterator[Finding]:
    """Steps run as they are written, so they can work a payload for more than its `duty_limit`.

    Limit: it is the mean over the run, of completed runs, so one busy orbit can pass.
    """
    activities = design.spacecraft.conops.activities
    flights = [each for each in design.flights if each.metrics["flight_s"]]
    for slot, part in design.spacecraft.parts(Payload).items():
        if part.duty_limit is None or not flights:
            continue
        working_s = {
            f"{ACTIVITY}{each.name}.done": sum(
                step.duration
                for step in each.steps
                if step.parts.get(slot) in ("active", part.working_state)
            )
            for each in activities
        }
        duty = max(
            sum(each.metrics[key] * run_s for key, run_s in working_s.items())
            / max(each.metrics["flight_s"], *(s.period_s for s in design.satellites))
            for each in flights
        )
        if duty > part.duty_limit * (1 + _DUTY_SLACK):
            message = (
                f"Activities operate {slot} for {_SHARE.text(duty)} of the time, and its "
                f"'duty_limit' is {_SHARE.text(part.duty_limit)}."
            )
            fix = "Shorten the steps, or start them less often, as with 'max_per_orbit'."
            yield finding("activity_undone", False, message, fix)


CHECKS = (activities_done, duty_limits)
