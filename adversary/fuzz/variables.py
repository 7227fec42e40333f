"""The numbers of a case that can be changed one at a time."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from adversary.fuzz.draft import LARGEST, SMALLEST, Draft, tidy
from adversary.fuzz.space import MAX_HORIZON, MAX_POINTS, heaviest_wear
from reference import Action, Bounds, Number
from reference.numbers import clip


class Variable(NamedTuple):
    """`assign` sets it in any draft of the same case."""

    name: str
    value: Number
    assign: Callable[[Draft, Number], None]


def problem_variables(draft: Draft) -> Iterator[Variable]:
    """The budget, the bounds and the two units, where the space leaves them free."""
    if draft.space.budget is None:
        yield Variable("budget", draft.budget, _set_budget)
    if draft.space.bounds is None:
        for name, value in draft.bounds._asdict().items():
            yield Variable(name, value, partial(_set_bound, name))
        yield Variable("unit of wear", draft.bounds.wear_min, _scale_wear)
        if draft.bounds.rate_max:
            yield Variable("unit of reward", draft.bounds.rate_max, _scale_rewards)


def setting_variables(draft: Draft) -> Iterator[Variable]:
    if draft.space.settings is None:
        for name in ("mu1", "mu_max", "eta", "epsilon"):
            yield Variable(name, getattr(draft.settings, name), partial(_set_setting, name))


def request_variables(draft: Draft, span: range, *, widening: bool) -> Iterator[Variable]:
    """The advice and points of the span's first round, which the rest then share.

    With `widening`, free bounds give way to a point. Otherwise the point gives way to them.
    """
    request, advice = draft.rounds[span[0]]
    yield Variable("advice", advice, lambda draft, value: draft.advise(span, value))

    def move(index: int, change: Callable[[Action, Number], Action]) -> Callable[..., None]:
        def assign(draft: Draft, value: Number) -> None:
            points = list(request.points)
            points[index] = change(points[index], value)
            if widening:
                draft.make_room_for(points[index])
            draft.offer(span, points)

        return assign

    for index, (wear, reward) in enumerate(request.points):
        yield Variable("reward", reward, move(index, _with_reward))
        yield Variable("rate", reward / wear, move(index, _with_rate))
        if index:
            yield Variable("wear", wear, move(index, _with_wear))


def size_variables(draft: Draft, index: int) -> Iterator[Variable]:
    """The counts: of points in this round's request, and of rounds up to it and after it."""
    width = len(draft.rounds[index].request.points)
    yield Variable("points", width, partial(_set_width, draft.phase(index)))
    if draft.space.budget is None:
        yield Variable("rounds so far", index + 1, partial(_set_rounds_so_far, index))
        yield Variable("rounds left", len(draft.rounds) - index, partial(_set_rounds_left, index))


def _with_reward(point: Action, reward: Number) -> Action:
    return Action(point.wear, reward)


def _with_rate(point: Action, rate: Number) -> Action:
    return Action(point.wear, rate * point.wear)


def _with_wear(point: Action, wear: Number) -> Action:
    return Action(wear, point.reward / point.wear * wear)


def _set_budget(draft: Draft, budget: Number) -> None:
    draft.budget = min(budget, LARGEST)


def _set_bound(name: str, draft: Draft, value: Number) -> None:
    draft.bound(draft.bounds._replace(**{name: value}))


def _set_setting(name: str, draft: Draft, value: Number) -> None:
    least = SMALLEST if name in ("eta", "epsilon") else Fraction(0)
    settings = {key: getattr(draft.settings, key) for key in ("mu1", "mu_max", "eta", "epsilon")}
    settings[name] = clip(tidy(value), least, LARGEST)
    if settings["mu1"] > settings["mu_max"]:
        settings["mu1"] = settings["mu_max"] = settings[name]
    draft.settings = replace(draft.settings, **settings)


def _scale_wear(draft: Draft, wear_min: Number) -> None:
    """The same rates, at another size."""
    factor = clip(tidy(wear_min), SMALLEST, LARGEST) / draft.bounds.wear_min
    lightest, heaviest, reward_max, rate_min, rate_max = draft.bounds
    bounds = Bounds(lightest * factor, heaviest * factor, reward_max * factor, rate_min, rate_max)
    draft.budget *= factor
    draft.bound(bounds, wear=factor, reward=factor)


def _scale_rewards(draft: Draft, rate_max: Number) -> None:
    """The same wear, in another currency."""
    factor = clip(tidy(rate_max), SMALLEST, LARGEST) / draft.bounds.rate_max
    wear_min, wear_max, *money = draft.bounds
    draft.bound(Bounds(wear_min, wear_max, *(x * factor for x in money)), reward=factor)
    for index, (_, advice) in enumerate(draft.rounds):
        draft.advise(range(index, index + 1), advice * factor)
    for name, value, assign in list(setting_variables(draft)):
        if name != "epsilon":
            assign(draft, value * factor)


def _set_width(span: range, draft: Draft, count: Number) -> None:
    """New points are spread evenly over the wear, with rates that fall from the heaviest one's."""
    points = list(draft.rounds[span[0]].request.points)
    count = min(max(round(count), 1), MAX_POINTS)
    lightest, rate = draft.bounds.wear_min, points[-1].reward / points[-1].wear
    if heaviest_wear(draft.bounds) == lightest:
        draft.make_room_for(Action(2 * lightest, 2 * lightest * rate))
    missing = count - len(points)
    for number in range(1, missing + 1):
        share = Fraction(128 * number // (missing + 1), 128)
        wear = lightest + (heaviest_wear(draft.bounds) - lightest) * share
        points.append(Action(wear, wear * (rate - (rate - draft.bounds.rate_min) * share / 2)))
    draft.offer(span, points[:count], curve=False)


def _set_rounds_so_far(index: int, draft: Draft, count: Number) -> None:
    """Repeat this round or drop the first ones, and keep the budget per round."""
    count, horizon = _whole_rounds(count, draft), len(draft.rounds)
    rounds = draft.rounds[: index + 1]
    draft.rounds[: index + 1] = rounds[-count:] + rounds[-1:] * (count - len(rounds))
    draft.budget = _rescaled_budget(draft, horizon)


def _set_rounds_left(index: int, draft: Draft, count: Number) -> None:
    """Repeat or drop the last rounds, and keep the budget per round."""
    count, horizon = _whole_rounds(count, draft), len(draft.rounds)
    rounds = draft.rounds[index:]
    draft.rounds[index:] = rounds[:count] + rounds[-1:] * (count - len(rounds))
    draft.budget = _rescaled_budget(draft, horizon)


def _whole_rounds(count: Number, draft: Draft) -> int:
    _, longest = draft.space.horizon or (1, MAX_HORIZON)
    return min(max(round(count), 1), longest)


def _rescaled_budget(draft: Draft, horizon: int) -> Number:
    return draft.budget + (len(draft.rounds) - horizon) * (draft.budget / horizon)
