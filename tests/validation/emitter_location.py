"""The emitter study against Yang and others' paper, and against the Cramer-Rao bound."""

from scipy.stats import chi2

import dil_sim
from tests.validation.comparison import Band, Comparison, Kind, Reference, near, regression_only

TRIALS = 200
# An RMS error that lies along one axis has a standard deviation of 1 / sqrt(2 TRIALS), or 5 %.
SAMPLING = 0.13
PAPER = Reference(
    Kind.OUTSIDE,
    "Yang and others, A Novel Location-Awareness Method Using CubeSats (2018)",
    "The article gives the RMS position error of its Kalman filter. The tolerance is the 99 % "
    "sampling error of dil-sim's 200 trials.",
)
BOUND = Reference(
    Kind.OURSELVES,
    "The emitter's batch estimator against our Cramér-Rao bound, and its own covariance",
    "An efficient estimator has an RMS error equal to the bound. A consistent estimator has a "
    "normalised estimation error squared (NEES) of 1 per state. The tolerances contain 99 % of "
    "samples of 200 trials.",
)
BELOW_THE_BOUND = (
    "The published error is below the Cramér-Rao bound of this geometry, so no unbiased estimator "
    "could reach it. The bounds are among the checks against ourselves."
)
# The filter's error in m: as printed, and our regression value, which the trials' seed fixes.
FILTER_M = {
    "One pass": (962, 3150),
    "0.05 deg": (2126, 15_757),
    "0.1 deg": (8294, 31_582),
    "Ka beam": (5000, 214_841),
}
OTHER_CASES = (
    "All passes",
    "Velocity unknown",
    "All passes, velocity unknown",
    "Known to be geostationary",
)


def _against_the_paper(cases):
    for name, (printed_m, regression_m) in FILTER_M.items():
        yield Comparison(
            PAPER,
            f"{name} (m)",
            printed_m,
            cases[name]["filter_rmse_m"],
            near(printed_m, SAMPLING),
            BELOW_THE_BOUND,
            regression=near(regression_m, 0.02),
            miss=True,
        )
    quantity = "Emitter: the filter's RMS error with Yang's process noise (m)"
    yield regression_only(quantity, cases["Their process noise"]["filter_rmse_m"], near(5458, 0.02))


def _against_the_bound(name, case):
    bound_m, freedom = case["position_bound_m"], TRIALS * (2 if case["geostationary"] else 6)
    honest = Band(*chi2.ppf([0.005, 0.995], freedom) / freedom)
    yield Comparison(
        BOUND, f"{name}: RMS error (m)", bound_m, case["position_rmse_m"], near(bound_m, SAMPLING)
    )
    yield Comparison(BOUND, f"{name}: NEES", 1, case["nees"], honest)


def comparisons():
    alone = {"studies.beam_map": None, "studies.emitter.trials": TRIALS, "requirements": []}
    found = dil_sim.run("emitter-location", set=alone, jobs=1).summary["studies"]["emitter"]
    cases = {case["name"]: case for case in found["cases"]}
    rows = [
        row for name in (*FILTER_M, *OTHER_CASES) for row in _against_the_bound(name, cases[name])
    ]
    return [*_against_the_paper(cases), *rows]
