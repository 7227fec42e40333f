"""Whether a witness depends on our reading of Assumption 3.

The paper allows the null action once the budget is fully spent, and leaves open what a battery
does with a remainder below wear_min. We let it retire. A witness in which no battery is ever left
with such a remainder stands however that is settled.
"""

import math
from fractions import Fraction

from reference import Curve, Instance, Menu, Number, Trace
from reference.augmented import Blend
from reference.model import distinct

INDEPENDENT = "It does not depend on our reading of Assumption 3."
DEPENDS = "It depends on our reading of Assumption 3"
MAX_CELLS = 10**8
"""The largest table, of rounds by amounts of wear, that `best_spending_all` fills."""


def reading_of_runs(trace: Trace) -> str:
    """A sentence on the policy's run, and on those of ROB and the advice if it has them."""
    wear_min = trace.instance.problem.bounds.wear_min
    for number, step in enumerate(trace.steps[:-1], 1):
        steps = {"the algorithm": step}
        if isinstance(step.note, Blend):
            steps |= {"the advice": step.note.advice, "ROB": step.note.robust}
        for who, each in steps.items():
            if 0 < each.remaining < wear_min:
                return (
                    f"{DEPENDS}: after round {number}, {who} has {each.remaining} left, which is "
                    "too little to idle, and retires."
                )
    return INDEPENDENT


def best_spending_all(instance: Instance) -> Number | None:
    """The most that a plan earns which spends the budget to exactly 0, or 0 if there is none.

    None if the requests are not all finite menus, or the instance is too large.
    """
    import numpy as np

    requests = [request for _, request in distinct(instance.requests)]
    menus = [r for r in requests if isinstance(r, Menu) and not isinstance(r, Curve)]
    if len(menus) < len(requests):
        return None
    budget, horizon, bounds = instance.problem
    points = [point for menu in menus for point in menu.points]
    wear_unit = _unit([budget, *(point.wear for point in points)])
    reward_unit = _unit([point.reward for point in points])
    size = int(budget / wear_unit) + 1
    if size * horizon > MAX_CELLS or horizon * bounds.reward_max / reward_unit > 2**53:
        return None  # past 2^53, floats would round
    scaled = {
        id(menu): [(int(w / wear_unit), int(r / reward_unit)) for w, r in menu.points]
        for menu in menus
    }
    earned = np.full(size, -np.inf)  # the most, for each amount of wear so far
    earned[0] = best = 0
    for request in instance.requests:
        before, earned = earned, np.full(size, -np.inf)
        for wear, reward in scaled[id(request)]:
            if wear < size:
                earned[wear:] = np.maximum(earned[wear:], before[: size - wear] + reward)
        best = max(best, earned[-1])
    return int(best) * reward_unit


def _unit(numbers: list[Number]) -> Fraction:
    """The largest number of which each is a whole multiple."""
    ratios = [number.as_integer_ratio() for number in numbers]
    return Fraction(math.gcd(*(n for n, _ in ratios)) or 1, math.lcm(*(d for _, d in ratios)))
