"""What the prover knows of a request: the assumptions, and the contracts of the loops over it.

Each contract is a claim of its own, which `proofs_check.contract_checks` tries on the real function.
"""

from collections.abc import Callable
from itertools import permutations
from typing import Any, NoReturn

from proofs_check.logic import terms
from proofs_check.logic.terms import Formula
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import running
from proofs_check.symbolic.symbols import FLOAT, as_formula, condition, term_of
from reference import Action, Bounds, Number, Policy, Problem, Request, Settings, Step
from reference.frontier import least_wear
from reference.line_5 import Choice, search_blends
from reference.numbers import minimum

Source = Callable[[str], Any]
"""Gives the number of this name: a symbol in a proof, and its value when a path is replayed."""


def _all(*conditions: bool) -> Formula:
    return terms.all_of(map(as_formula, conditions))


def same(a: Action, b: Action) -> Formula:
    return _all(a.wear == b.wear, a.reward == b.reward)


def _assume(fact: Formula, name: str) -> None:
    if run := running():
        run.assume(fact, name)


class AnyRequest:
    """Every request at once. Each answer is a new action, of which only the contract is known."""

    __slots__ = ("_round",)

    def __init__(self, round_: "Offer") -> None:
        self._round = round_

    @unwatched
    def respond(self, multiplier: Number, remaining: Number) -> Action:
        return self._round.respond(multiplier, remaining)

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"a request is known by `respond` alone, and .{name} is read")

    def __eq__(self, other: object) -> NoReturn:
        refuse("requests are compared")

    def __hash__(self) -> NoReturn:
        refuse("a request is hashed")

    def __format__(self, _: str = "") -> NoReturn:
        refuse("a request is turned into text")

    __repr__ = __str__ = __format__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if running() and not execution.is_trusted(execution.module_of(execution.asker())):
            refuse("a request's type is tested")
        return AnyRequest


class Offer:
    """The actions that one round's request is known to offer."""

    def __init__(
        self, bounds: Bounds, kind: str, number: Source, changes: Callable[[], object]
    ) -> None:
        self.bounds, self.number, self.changes, self._kind = bounds, number, changes, kind
        self.request = AnyRequest(self)
        self.actions: list[Action] = []
        self.contracts: set[str] = set()
        self._answers: list[tuple[str, tuple[Number, ...], Action]] = []
        self.idle = self._action("idle", bounds.wear_min)

    def _action(self, name: str, wear: Number | None = None) -> Action:
        lo, hi, reward_max, rate_min, rate_max = self.bounds
        wear = self.number(f"{name}.wear") if wear is None else wear
        reward = self.number(f"{name}.reward")
        _assume(_all(wear >= lo), "wear >= lo")
        _assume(_all(wear <= hi), "wear <= hi")
        _assume(_all(reward >= 0), "reward >= 0")
        _assume(_all(reward <= reward_max), "reward <= fmax")
        _assume(_all(reward >= rate_min * wear), "reward >= l*wear")
        _assume(_all(reward <= rate_max * wear), "reward <= u*wear")
        self.actions.append(Action(wear, reward))
        return self.actions[-1]

    def advice(self) -> Number:
        multiplier: Number = self.number("advice")
        _assume(_all(multiplier >= 0), "advice >= 0")
        return multiplier

    def pick(self, who: str, limit: Number, *inputs: Number) -> Action:
        """Some affordable action. The same chooser picks the same one from the same inputs."""
        if limit < self.bounds.wear_min:
            raise ValueError("no action is affordable: the limit on wear is below wear_min")
        count = sum(chooser == who for chooser, _, _ in self._answers)
        action = self._action(f"{who}{count + 1}")
        _assume(_all(action.wear <= limit), "")
        for chooser, earlier, answer in self._answers:
            if chooser == who and len(earlier) == len(inputs) + 1:
                alike = _all(*(a == b for a, b in zip(earlier, (limit, *inputs), strict=True)))
                _assume(terms.implies(alike, same(action, answer)), "")
        self._answers.append((who, (limit, *inputs), action))
        return action

    def respond(self, multiplier: Number, limit: Number) -> Action:
        if isinstance(multiplier, float) or isinstance(limit, float):
            refuse(FLOAT)
        term_of(multiplier)
        self.contracts.add("respond")
        action = self.pick("response", limit, multiplier)
        if self._kind == "full-range":
            self._action(f"widest{len(self.actions)}", minimum(limit, self.bounds.wear_max))
        self.relate()
        return action

    def relate(self) -> None:
        """State (7): each response is preferred to every affordable action that is known."""
        responses = [(inputs, answer) for who, inputs, answer in self._answers if who == "response"]
        for (limit, multiplier), response in responses if running() else ():
            others = [action for action in self.actions if action is not response]
            for other in others:
                _assume(_preferred(response, other, multiplier, limit), "responses follow (7)")
            for pair in permutations(others, 2) if self._kind == "concave" else ():
                if pair[1] is not self.idle:
                    _assume(_beats_chord(response, *pair, multiplier, limit), "concavity")

    def offers(self, action: Action) -> Formula:
        return terms.any_of(same(action, known) for known in self.actions)


def _gain(action: Action, other: Action, multiplier: Number) -> Number:
    return action.reward - other.reward - multiplier * (action.wear - other.wear)


def _preferred(response: Action, other: Action, multiplier: Number, limit: Number) -> Formula:
    gain = _gain(response, other, multiplier)
    wins = terms.any_of([_all(gain > 0), _all(response.wear <= other.wear)])
    return terms.implies(_all(other.wear <= limit), terms.all_of([_all(gain >= 0), wins]))


def _beats_chord(
    response: Action, light: Action, heavy: Action, multiplier: Number, limit: Number
) -> Formula:
    """A concave curve offers, at the limit, at least the chord of two actions on either side."""
    over_light = _gain(response, light, multiplier) * (heavy.wear - limit)
    over_heavy = _gain(response, heavy, multiplier) * (limit - light.wear)
    straddles = _all(light.wear <= limit, limit < heavy.wear)
    return terms.implies(straddles, _all(over_light + over_heavy >= 0))


@search_blends.register
@unwatched
def _any_blend(
    request: AnyRequest,
    wear_min: Number,
    remaining: Number,
    robust: Step,
    advice: Step,
    admissible: Callable[[Action], bool],
    bisection: bool,
) -> Choice:
    """The contract `line-5-search`: it returns an affordable action, and changes nothing."""
    offer = request._round
    _check_inputs(offer, wear_min, robust, advice)
    offer.contracts.add("line-5-search")
    action = offer.pick("blend", remaining, offer.number(f"call{len(offer.actions)}"))
    if run := running():
        before = offer.changes()
        run.explorer.watch.watched(admissible, action)
        if offer.changes() != before:
            refuse("asking the guard changes its state, and line 5 may ask it any number of times")
    return offer.number("blend.multiplier"), action


def _check_inputs(offer: Offer, wear_min: Number, *steps: Step) -> None:
    """The search may hand back a step's own action, so that must be on offer, or null."""
    if wear_min != offer.bounds.wear_min:
        refuse("a search is given another wear_min than the problem's")
    for step in steps:
        if isinstance(step.multiplier, float):
            refuse(FLOAT)
        if not condition(terms.any_of([offer.offers(step.action), _all(step.wear == 0)])):
            raise ValueError("ROB or the advice played an action that may not be on offer")


@least_wear.register
@unwatched
def _any_wear(request: AnyRequest, wear_min: Number, limit: Number, reward: Number) -> Number:
    """The contract `least-wear`: it returns an exact number, and changes nothing."""
    offer = request._round
    _check_inputs(offer, wear_min)
    if limit < wear_min or isinstance(reward, float):
        raise ValueError("least_wear needs exact numbers, and a limit of at least wear_min")
    offer.contracts.add("least-wear")
    found: Number = offer.number(f"least_wear{len(offer.actions)}")
    return found


class AnyPolicy(Policy):
    """Stands for every policy that plays legally, as ROB or as the adviser. For proofs only.

    Two of one `name` play alike while they have seen the same and have the same budget.
    One that is `priced` shows any multiplier, and the other kind none.
    """

    advice: Number | None = None

    def __init__(self, problem: Problem, settings: Settings, *, name: str, priced: bool) -> None:
        self.name = name
        self.multiplier = problem.budget if priced else None

    @unwatched
    def observe(self, request: Request, advice: Number | None) -> None:
        self.advice = advice
        if self.multiplier is not None:
            self.multiplier = _offer_of(request).number(f"{self.name}.multiplier")

    @unwatched
    def decide(self, request: Request, remaining: Number) -> Action:
        seen = () if self.advice is None else (self.advice,)
        return _offer_of(request).pick(self.name, remaining, *seen)


def _offer_of(request: Request) -> Offer:
    assert isinstance(request, AnyRequest)
    return request._round
