"""Checks that hold for any policy: the budget, the action rule (7) and weak duality."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from adversary.play.legality import affordable, on_offer
from proofs_check.monitors.watch import Reading, Round, Watch, at_most, in_order, require
from reference import Action, Augmented, Menu, Number, PricingPolicy, Request
from reference.augmented import Blend
from reference.guarantees import round_cover
from reference.model import distinct
from reference.numbers import absolute, exceeds
from reference.repairs.bounds import repaired_ratio
from reference.requests import score


def budget(watch: Watch) -> Iterator[Reading]:
    """No action costs more than remains, and the trace's totals are the sums of its actions."""
    total, earned = watch.problem.budget, 0 * watch.problem.budget
    for number, _, before, step in watch.rounds:
        reading = at_most(number, step.wear, before, before)
        yield reading._replace(broken=not affordable(before, step.action))
        earned += step.reward
        if (
            at_most(number, absolute(before - step.wear - step.remaining), 0, total / 1000).broken
            or at_most(number, absolute(earned - step.earned), 0, earned).broken
        ):
            yield Reading(number, broken=True)


def offered(watch: Watch) -> Iterator[Reading]:
    """Each action is one that the request offers. The null action comes at retirement alone."""
    for number, request, before, step in watch.rounds:
        yield Reading(number, broken=not on_offer(request, watch.bounds, before, step.action))


def _priced(watch: Watch) -> list[tuple[Round, Number]]:
    """The rounds that were decided by (7), each with its multiplier."""
    policy = watch.trace.policy
    by_rule = issubclass(policy, Augmented) or policy.decide is PricingPolicy.decide
    require(by_rule, "the policy chooses its actions by a rule of its own")
    return [
        (r, r.step.multiplier)
        for r in watch.alive
        if r.step.multiplier is not None
        and not (isinstance(r.step.note, Blend) and r.step.note.mode == "no-blend")
    ]


def best_response(watch: Watch) -> Iterator[Reading]:
    """No affordable action scores more, and in exact arithmetic none with less wear ties."""
    for (number, request, before, step), multiplier in _priced(watch):
        action, rivals = step.action, _rivals(request, watch.bounds.wear_min, before, multiplier)
        # Differences come first: a multiplier can have thousands of digits, and so can a score.
        changes = [Action(b - step.wear, f - step.reward) for b, f in rivals if (b, f) != action]
        if not changes:
            yield Reading(number, broken=False)
            continue
        best = max(changes, key=lambda change: (in_order(score(change, multiplier)), -change.wear))
        gain, ours = score(best, multiplier), score(action, multiplier)
        scale: Number = 0
        if isinstance(gain, float):
            scale = absolute(ours + gain) + absolute(multiplier) * watch.bounds.wear_max
        reading = at_most(number, gain, 0, scale)
        if reading.broken:
            reading = reading._replace(sides=(ours + gain, ours))
        lost_tie = gain == 0 and best.wear < 0 and watch.trace.instance.is_exact
        yield reading._replace(broken=True) if lost_tie else reading


def _rivals(request: Request, idling: Number, budget: Number, price: Number) -> Sequence[Action]:
    """Every corner that is affordable. Of a plug-in request, only its two extremes."""
    if not isinstance(request, Menu):
        return request.respond(price, idling), request.respond(0 * price, budget)
    if request.points[-1].wear <= budget:
        return request.points
    return [*(p for p in request.points if p.wear <= budget), request.respond(0 * price, budget)]


def monotone_responses(watch: Watch) -> Iterator[Reading]:
    """At the round before's multiplier, wear and reward would have moved against it."""
    for (_, other), ((number, request, before, step), multiplier) in pairwise(_priced(watch)):
        if other == multiplier:
            continue
        pair: tuple[Action, Action] = step.action, request.respond(other, before)
        dear, cheap = pair if in_order(multiplier) > in_order(other) else reversed(pair)
        reading = at_most(number, dear.wear, cheap.wear, watch.bounds.wear_max)
        richer = at_most(number, dear.reward, cheap.reward, cheap.reward).broken
        yield reading._replace(broken=True) if richer else reading


def round_inequality(watch: Watch) -> Iterator[Reading]:
    """Theorem 2's per-round inequality, while the budget cannot bind."""
    bounds, pace = watch.bounds, watch.problem.pace
    require(exceeds(pace, bounds.wear_min), "rho equals wear_min")
    ratio = repaired_ratio(bounds, pace)
    for (number, request, before, step), multiplier in _priced(watch):
        if before >= bounds.wear_max and multiplier >= 0:
            richest = _richest(request, bounds.wear_max)
            scale = ratio * (richest + multiplier * (pace + bounds.wear_max))
            yield at_most(number, richest, round_cover(ratio, pace, multiplier, step.action), scale)


def _richest(request: Request, wear_max: Number) -> Number:
    if isinstance(request, Menu):
        return max(reward for _, reward in request.points)
    return request.respond(0 * wear_max, wear_max).reward


def weak_duality(watch: Watch) -> Iterator[Reading]:
    """D at the run's last multiplier bounds the reward so far, and the full-horizon optimum."""
    total, horizon, bounds = watch.problem
    multiplier = max(watch.trace.steps[-1].multiplier or 0, 0 * total)
    requests = distinct(watch.trace.instance.requests)
    best = {id(request): request.respond(multiplier, bounds.wear_max) for _, request in requests}
    rewards, spare = 0 * total, total  # summed apart from the multiplier, which can be very long
    calendar = multiplier * horizon * bounds.wear_max

    def read(number: int, reward: Number) -> Reading:
        dual = rewards + multiplier * spare
        scale = absolute(dual) + calendar if isinstance(dual, float) else 0
        return at_most(number, reward, dual, scale)

    for number, request, _, step in watch.rounds:
        rewards += best[id(request)].reward
        spare -= best[id(request)].wear
        if number <= len(watch.alive):
            yield read(number, step.earned)
    yield read(horizon, watch.optimum.full_horizon)
