"""Example 1: its printed numbers, and where the average of ratios settles."""

from proofs_check.claim import Claim, Effort, Evidence, Result, Verdict
from proofs_check.invariants import example_1 as lemmas
from proofs_check.measure.example import HIGH_START, LOW_START, quantities
from proofs_check.proving import by_lemmas


def check(effort: Effort) -> Evidence:
    samples = 1_000 if effort.thorough else 200
    low, high = (quantities(effort.seed, samples, mu1) for mu1 in (LOW_START, HIGH_START))
    printed = [quantity for quantity in low if quantity.printed is not None]
    fitting = sum(quantity.fits for quantity in printed)
    details = [
        f"{name}: {mean:.5g} +- {spread:.2g}" + (f", printed {figure}." if figure else ".")
        for name, figure, mean, spread in low
    ]
    means = {quantity.name: quantity.mean for quantity in high}
    return Evidence(
        verdict=Verdict.SUPPORTED if fitting == len(printed) else Verdict.CONTRADICTED,
        kind="measurement",
        summary=f"{fitting} of {len(printed)} printed numbers are typical of our samples",
        details=(
            f"The mean and standard deviation of {samples} samples, from mu_1 = {LOW_START}.",
            "A printed number counts as typical if it lies within 3 deviations of the mean.",
            *details,
            f"From mu_1 = {HIGH_START}, robust earns {means['robust']:.5g} and mirror-descent "
            f"{means['mirror-descent']:.5g}.",
        ),
        cases=samples,
    )


PRINTED = Claim(
    id="example-1",
    origin="paper",
    statement="The optimum, the multiplier and the three rewards printed for Example 1 are those "
    "of a typical sample.",
    place="Example 1 and Figure 1, Section IV-E",
    hypotheses=(
        "x lies in [0, 1], and OPT is the retiring one.",
        f"mu_1 = {LOW_START} and M = fmax/rho; the paper gives neither, nor a seed.",
    ),
    expected=Verdict.SUPPORTED,
    check=check,
)


FIXED_POINT = Claim(
    id="example-1-fixed-point",
    origin="ours",
    statement="In Example 1, the expected change of the average of ratios (13) is zero at one mu "
    "in [0, 1] and points towards it elsewhere. That mu is within delta/3 of sqrt(2) - 1.",
    place="Example 1",
    hypotheses=(
        "Wear is delta + x and reward is a*x, with delta > 0, x in [0, 1] and a uniform on [0, 1].",
        "The budget still affords x = 1, and the average has no window.",
    ),
    expected=Verdict.PROVED,
    check=by_lemmas(
        lemmas.response,
        lemmas.average,
        lemmas.exists,
        lemmas.attracts,
        lemmas.limit,
        prose=[
            "The mean of a linear function over an interval is its value at the midpoint.",
            "A continuous drift that changes sign on [0, 1] has a zero there.",
        ],
    ),
)


RESULT = Result(
    title="Example 1",
    says="On one random instance, Algorithm 1 earns nearly the optimum, and more than two "
    "earlier methods.",
    main=PRINTED,
    supporting=(FIXED_POINT,),
)
