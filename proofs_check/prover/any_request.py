"""Any request at all, known by the assumptions and by the contract of `respond`."""

from abc import ABCMeta
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, NoReturn

from proofs_check.logic import terms
from proofs_check.logic.terms import ZERO, Formula, Polynomial, at_least
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import running
from proofs_check.symbolic.symbols import FLOAT, Symbol, as_formula, as_symbol, term_of
from reference import Action, Bounds, Number
from reference.numbers import minimum

RULE = "each response is the best"
CHORD = "requests are concave"

ALL_CHORDS = 5
"""With more actions than this in a round, only the chords from (lo, 0) are stated."""

Source = Callable[[str], Any]
"""Gives the number of this name: a symbol in a proof, and its value when a path is replayed."""

_Point = tuple[Polynomial, Polynomial]  # wear and reward
_Question = tuple[str, tuple[Polynomial, ...]]  # who asks, the limit on wear, and what else counts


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

    def __len__(self) -> NoReturn:
        refuse("a request's truth or length is tested; write `is not None`")

    def __hash__(self) -> NoReturn:
        refuse("a request is hashed")

    def __format__(self, _: str = "") -> NoReturn:
        refuse("a request is turned into text")

    __repr__ = __str__ = __format__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if running() and not execution.may_see_symbols(execution.asker()):
            refuse("a request's type is tested")
        return AnyRequest


ABCMeta.register(Sequence, AnyRequest)  # so that a pattern such as `case (a, b)` asks its length


class Offer:
    """The actions that one round's request is known to offer."""

    def __init__(
        self,
        bounds: Bounds,
        kind: str,
        number: Source,
        changes: Callable[[], object],
        picks: Sequence[str],
    ) -> None:
        """`changes` tells how the state has changed. `picks` are those of a path to replay."""
        self.bounds, self.number, self.changes, self._kind = bounds, number, changes, kind
        self.request = AnyRequest(self)
        self.actions: list[Action] = []
        self.contracts: set[str] = set()
        self.picks: list[str] = []
        self._replayed = picks
        self._unknowns: dict[_Question, str] = {}
        self._answers: dict[_Question, tuple[str, Action]] = {}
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

    def unknown(self, function: str, *inputs: Number) -> Number:
        """The value of a function of which nothing is known. With no inputs, each is a new one."""
        question = function, tuple(map(term_of, inputs))
        name = f"{function}{len(self.picks)}"
        if self._replayed:
            name = self._replayed[len(self.picks)]
        elif inputs:
            count = sum(asked == function for asked, _ in self._unknowns)
            name = self._unknowns.setdefault(question, f"{function}{count + 1}")
        self.picks.append(name)
        number: Number = self.number(name)
        return number

    def advice(self) -> Number:
        multiplier: Number = self.number("advice")
        _assume(_all(multiplier >= 0), "advice >= 0")
        return multiplier

    def pick(self, who: str, limit: Number, *inputs: Number) -> Action:
        """Some affordable action. The same chooser picks the same one from the same inputs."""
        if limit < self.bounds.wear_min:
            raise ValueError("no action is affordable: the limit on wear is below wear_min")
        question = who, tuple(map(term_of, (limit, *inputs)))
        if self._replayed:
            name = self._replayed[len(self.picks)]
            action = self._action(name)
        else:
            name, action = self._answers.get(question) or self._answer(question)
        self.picks.append(name)
        return action if self._replayed else _typed_like(limit, action)

    def _answer(self, question: _Question) -> tuple[str, Action]:
        who, inputs = question
        name = f"{who}{1 + sum(chooser == who for chooser, _ in self._answers)}"
        action = self._action(name)
        _assume(terms.at_least(inputs[0], term_of(action.wear)), "")
        for (chooser, earlier), (_, answer) in self._answers.items():
            if chooser == who and len(earlier) == len(inputs):
                alike = terms.all_of(map(terms.equal, earlier, inputs))
                _assume(terms.implies(alike, same(action, answer)), "")
        self._answers[question] = name, action
        return name, action

    def respond(self, multiplier: Number, limit: Number) -> Action:
        if isinstance(multiplier, float) or isinstance(limit, float):
            refuse(FLOAT)
        term_of(0 * multiplier)  # which raises unless it is a number
        self.contracts.add("respond")
        action = self.pick("response", limit, multiplier)
        if self._kind == "full-range":
            self._action(f"widest{len(self.picks)}", minimum(limit, self.bounds.wear_max))
        return action

    def relate(self) -> None:
        """State (7): each response is preferred to every affordable action that is known."""
        points = [_point(action) for action in self.actions]
        for (who, inputs), (_, action) in self._answers.items():
            response = _point(action)
            others = [point for point in points if point != response and who == "response"]
            for other in others:
                _assume(_preferred(response, other, *inputs), RULE)
            lighter = [(points[0][0], ZERO), *(points if len(points) <= ALL_CHORDS else ())]
            for light, heavy in product(lighter, others) if self._kind == "concave" else ():
                _assume(_beats_chord(response, light, heavy, *inputs), CHORD)

    def offers(self, action: Action) -> Formula:
        return terms.any_of(same(action, known) for known in self.actions)


def _typed_like(limit: Number, action: Action) -> Action:
    """A plug-in that is cut at the limit may give the limit itself as the wear, even an `int`."""
    cut, wear = as_symbol(limit), term_of(action.wear)
    assert cut is not None
    typed: Any = Symbol(wear, terms.all_of([cut.is_int, terms.equal(wear, cut.term)]))
    return Action(typed, action.reward)


def _point(action: Action) -> _Point:
    return term_of(action.wear), term_of(action.reward)


def _gain(point: _Point, other: _Point, multiplier: Polynomial) -> Polynomial:
    wear, reward = map(terms.subtract, point, other)
    return terms.subtract(reward, terms.multiply(multiplier, wear))


@lru_cache(maxsize=4096)
def _preferred(response: _Point, other: _Point, limit: Polynomial, price: Polynomial) -> Formula:
    gain = _gain(response, other, price)
    tie_is_won = terms.implies(at_least(ZERO, gain), at_least(other[0], response[0]))
    wins = terms.all_of([at_least(gain, ZERO), tie_is_won])
    return terms.implies(at_least(limit, other[0]), wins)


@lru_cache(maxsize=4096)
def _beats_chord(
    response: _Point, light: _Point, heavy: _Point, limit: Polynomial, price: Polynomial
) -> Formula:
    """A concave curve offers, at the limit, at least the chord of two actions on either side."""
    over_light = terms.multiply(_gain(response, light, price), terms.subtract(heavy[0], limit))
    over_heavy = terms.multiply(_gain(response, heavy, price), terms.subtract(limit, light[0]))
    straddles = terms.all_of([at_least(limit, light[0]), terms.negate(at_least(limit, heavy[0]))])
    return terms.implies(straddles, at_least(terms.add(over_light, over_heavy), ZERO))
