"""OPT, (1), under both readings of calendar ageing."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from reference.dual import Relaxed, best_score, relax
from reference.model import Instance, distinct
from reference.numbers import Number, at_least, exact, exceeds
from reference.requests import Curve, Menu, slope

MAX_WORK = 1_000_000
"""How many partial plans the exact search may form before it gives up."""

Plan = tuple[Number, Number]  # wear and reward so far


class Optimum(NamedTuple):
    """Rewards that some plan attains. Neither optimum is more than `gap` above its value here."""

    retiring: Number  # may run out of budget before round T
    full_horizon: Number  # pays at least wear_min in all T rounds
    status: str = "exact"  # or "bounded", or how a solver stopped
    gap: Number = 0


def optimum(instance: Instance) -> Optimum:
    """Exact for concave curves, for small instances, and wherever the relaxation is attained."""
    prefixes = list(relax(instance, _grid(instance)))
    lower = max(prefix.attained for prefix in prefixes), prefixes[-1].attained
    menus = [request for request in instance.requests if isinstance(request, Menu)]
    plug_ins = len(menus) < len(prefixes)
    ceilings = _duals(instance, prefixes) if plug_ins else [prefix.value for prefix in prefixes]
    upper = max(ceilings), ceilings[-1]
    if all(map(at_least, lower, upper)):
        return Optimum(*lower)
    found = None if plug_ins else _search(menus, instance.problem.budget)
    return found or Optimum(*lower, "bounded", max(upper[0] - lower[0], upper[1] - lower[1]))


def _duals(instance: Instance, prefixes: list[Relaxed]) -> list[Number]:
    """D at a few good multipliers, for the first 1, 2, ..., T rounds.

    A plug-in's hull is known only roughly, and weak duality holds regardless.
    """
    budget, horizon, bounds = instance.problem
    best = max(range(horizon), key=lambda index: prefixes[index].value)
    picks = (best, (best + horizon) // 2, horizon - 1)
    columns = [
        accumulate(
            [best_score(r, bounds, price) for r in instance.requests], initial=price * budget
        )
        for price in {prefixes[pick].multiplier for pick in picks}
    ]
    return [min(duals) for duals in zip(*columns, strict=True)][1:]


def _grid(instance: Instance) -> Number | None:
    """The largest unit that all wear above wear_min comes in, if the requests are finite menus."""
    wears = set()
    for _, request in distinct(instance.requests):
        if not isinstance(request, Menu) or (isinstance(request, Curve) and request.points[1:]):
            return None
        wears |= {point.wear for point in request.points}
    unit, least = Fraction(0), exact(min(wears))
    for wear in wears:
        extra = exact(wear) - least
        common = math.gcd(unit.numerator * extra.denominator, extra.numerator * unit.denominator)
        unit = Fraction(common, unit.denominator * extra.denominator)
        if 0 < unit < least / 10**6:
            return None
    return (unit if instance.is_exact else float(unit)) or None


def _search(menus: list[Menu], budget: Number) -> Optimum | None:
    """Keep every undominated plan, round by round.

    Some optimal plan stops between two corners of a curve at most once. Plans are grouped by that
    open segment, as (width, slope), and give it whatever budget is left at the end.
    """
    zero = 0 * budget
    closed = (zero, zero)
    plans: dict[Plan, list[Plan]] = {closed: [(zero, zero)]}
    values, work = [], 0
    for done, menu in enumerate(menus):
        effort = sum(map(len, plans.values())) * len(menu.points)
        if work + effort * (len(menus) - done) > MAX_WORK:
            return None
        work += effort
        grown = {
            segment: [(w + wear, r + reward) for w, r in group for wear, reward in menu.points]
            for segment, group in plans.items()
        }
        for left, right in pairwise(menu.points) if isinstance(menu, Curve) else ():
            if right.reward > left.reward:
                group = grown.setdefault((right.wear - left.wear, slope(left, right)), [])
                group += [(w + left.wear, r + left.reward) for w, r in plans[closed]]
        plans = {segment: _undominated(group, budget) for segment, group in grown.items()}
        values.append(
            max(
                reward + rise * min(width, budget - wear)
                for (width, rise), group in plans.items()
                for wear, reward in group
            )
        )
    return Optimum(max(values), values[-1])


def _undominated(plans: Iterable[Plan], budget: Number) -> list[Plan]:
    kept: list[Plan] = []
    for wear, reward in sorted(plans):
        if exceeds(wear, budget):
            break
        if kept and reward <= kept[-1][1]:
            continue
        if kept and wear == kept[-1][0]:
            kept.pop()
        kept.append((wear, reward))
    return kept
