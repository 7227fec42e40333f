"""Checks that hold for any policy: the budget, the action rule (7) and weak duality."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import itemgetter

from adversary.play.legality import affordable, on_offer
from proofs_check.monitors.watch import Reading, Watch, at_most, in_order, require, worth_reading
from reference import Action, Menu, Number, Request
from reference.guarantees import round_cover
from reference.numbers import absolute, exceeds
from reference.repairs.bounds import repaired_ratio
from reference.requests import score


def budget(watch: Watch) -> Iterator[Reading]:
    """No action costs more than remains, and the trace's totals are the sums of its actions."""
    total, earned, rounds = watch.problem.budget, 0 * watch.problem.budget, watch.rounds
    for index in worth_reading([r.step.wear for r in rounds], [r.before for r in rounds]):
        number, _, before, step = rounds[index]
        reading = at_most(number, step.wear, before, before)
        yield reading._replace(broken=not affordable(before, step.action))
    for number, _, before, (_, wear, reward, remaining, booked, _) in rounds:
        earned += reward
        unspent, unearned = before - wear - remaining, earned - booked
        if (unspent and at_most(number, absolute(unspent), 0, total / 1000).broken) or (
            unearned and at_most(number, absolute(unearned), 0, earned).broken
        ):
            yield Reading(number, broken=True)


def offered(watch: Watch) -> Iterator[Reading]:
    """Each action is one that the request offers. The null action comes at retirement alone."""
    bounds = watch.bounds
    yield Reading(1, broken=False)
    for number, request, before, (_, wear, reward, _, _, _) in watch.rounds:
        if not on_offer(request, bounds, before, Action(wear, reward)):
            yield Reading(number, broken=True)


def best_response(watch: Watch) -> Iterator[Reading]:
    """No affordable action scores more, and in exact arithmetic none with less wear ties."""
    (wear_min, wear_max, *_), is_exact = watch.bounds, watch.trace.instance.is_exact
    contests = []  # the rounds with a rival, and the most that one would gain
    for played, multiplier in watch.priced:
        _, request, before, (_, wear, reward, _, _, _) = played
        rivals = _rivals(request, wear_min, before, multiplier)
        # Differences come first: a multiplier can have thousands of digits, and so can a score.
        gains = [
            f - reward - multiplier * (b - wear) for b, f in rivals if b != wear or f != reward
        ]
        if gains:
            gain = max(gains, key=in_order) if is_exact else max(gains)
            contests.append((gain, played, multiplier, rivals))
        else:
            yield Reading(played.number, broken=False)
    zeros = [0 * wear_min] * len(contests)
    for index in worth_reading([contest[0] for contest in contests], zeros):
        gain, (number, _, _, step), multiplier, rivals = contests[index]
        ours = score(step.action, multiplier)
        scale = abs(ours + gain) + absolute(multiplier) * wear_max if isinstance(gain, float) else 0
        reading = at_most(number, gain, 0, scale)
        if reading.broken:
            reading = reading._replace(sides=(ours + gain, ours))
        elif is_exact and gain == 0:
            lost_tie = any(r.wear < step.wear and score(r, multiplier) == ours for r in rivals)
            reading = reading._replace(broken=lost_tie)
        yield reading


def _rivals(request: Request, idling: Number, budget: Number, price: Number) -> Sequence[Action]:
    """Every corner that is affordable. Of a plug-in request, only its two extremes."""
    if not isinstance(request, Menu):
        return request.respond(price, idling), request.respond(0 * price, budget)
    if request.points[-1].wear <= budget:
        return request.points
    return [*(p for p in request.points if p.wear <= budget), request.respond(0 * price, budget)]


def monotone_responses(watch: Watch) -> Iterator[Reading]:
    """At the round before's multiplier, wear and reward would have moved against it."""
    wear_max, is_exact = watch.bounds.wear_max, watch.trace.instance.is_exact
    for (_, other), ((number, request, before, step), multiplier) in pairwise(watch.priced):
        if other == multiplier:
            continue
        ours, theirs = (step.wear, step.reward), request.respond(other, before)
        is_dearer = in_order(multiplier) > in_order(other) if is_exact else multiplier > other
        (wear, reward), (cheap_wear, cheap_reward) = (ours, theirs) if is_dearer else (theirs, ours)
        reading = at_most(number, wear, cheap_wear, wear_max)
        if reward != cheap_reward and at_most(number, reward, cheap_reward, cheap_reward).broken:
            reading = reading._replace(broken=True)
        yield reading


def round_inequality(watch: Watch) -> Iterator[Reading]:
    """Theorem 2's per-round inequality, while the budget cannot bind."""
    bounds, pace = watch.bounds, watch.problem.pace
    require(exceeds(pace, bounds.wear_min), "rho equals wear_min")
    ratio = repaired_ratio(bounds, pace)
    hi = bounds.wear_max
    free = [(r, multiplier) for r, multiplier in watch.priced if r.before >= hi and multiplier >= 0]
    richest = [_richest(r.request, hi) for r, _ in free]
    covers = [round_cover(ratio, pace, multiplier, r.step.action) for r, multiplier in free]
    for index in worth_reading(richest, covers):
        played, multiplier = free[index]
        scale = ratio * (richest[index] + multiplier * (pace + hi))
        yield at_most(played.number, richest[index], covers[index], scale)


def _richest(request: Request, wear_max: Number) -> Number:
    if isinstance(request, Menu):
        return max(request.points, key=itemgetter(1)).reward
    return request.respond(0 * wear_max, wear_max).reward


def weak_duality(watch: Watch) -> Iterator[Reading]:
    """D at the run's last multiplier bounds the reward so far, and the full-horizon optimum."""
    total, horizon, bounds = watch.problem
    multiplier = max(watch.trace.steps[-1].multiplier or 0, 0 * total)
    requests = {id(request): request for request in watch.trace.instance.requests}
    best = {key: request.respond(multiplier, bounds.wear_max) for key, request in requests.items()}
    rewards, spare = 0 * total, total  # summed apart from the multiplier, which can be very long
    duals = []
    for played in watch.rounds:
        wear, reward = best[id(played.request)]
        rewards += reward
        spare -= wear
        duals.append(rewards + multiplier * spare)
    calendar = multiplier * horizon * bounds.wear_max

    def read(number: int, reward: Number, dual: Number) -> Reading:
        return at_most(number, reward, dual, abs(dual) + calendar if isinstance(dual, float) else 0)

    earned = [played.step.earned for played in watch.rounds[: len(watch.alive)]]
    for index in worth_reading(earned, duals[: len(earned)]):
        yield read(index + 1, earned[index], duals[index])
    yield read(horizon, watch.optimum.full_horizon, duals[-1])
