"""Watching a run: which way each comparison goes, how nearly it goes another, and what is asked."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Real
from threading import RLock
from types import FunctionType
from typing import NamedTuple, TypeGuard

from adversary.fuzz.instrument import Probe, instrumented
from reference import Action, Menu, Number, Player, Request, Step

MAX_BITS = 20_000
"""Some updates double a fraction's length each round. A run is given up at this length."""

_ONE_AT_A_TIME = RLock()  # threads share the code that is swapped


class TooManyDigits(BaseException):
    """Not an `Exception`, since it is no fault of the policy's."""


class Branch(NamedTuple):
    """One way that a comparison of two numbers can go."""

    probe: Probe
    sign: int  # of left - right


class Operands(NamedTuple):
    distance: float
    round: int  # counted from 0
    left: Number
    right: Number


@dataclass
class Coverage:
    """What one run did."""

    branches: dict[Branch, Operands] = field(default_factory=dict)  # each at its closest call
    prices: dict[int, list[Number]] = field(default_factory=dict)  # asked of each round's request


class Tracer:
    """Fills `coverage`, which the search replaces before each run."""

    def __init__(self) -> None:
        self.coverage = Coverage()
        self.answers: dict[Probe, set[bool]] = {}
        self._player: Player | None = None
        self._index = 0
        self._playing = False

    def one_sided(self) -> tuple[str, ...]:
        """The places with a comparison that has always given the same answer."""
        places = (probe.place for probe, answers in self.answers.items() if len(answers) < 2)
        return tuple(dict.fromkeys(places))

    @contextmanager
    def aside(self) -> Iterator[None]:
        """For a rehearsal: what the policy does in the block is forgotten."""
        kept = self.coverage, self.answers
        self.coverage, self.answers = Coverage(), {}
        try:
            yield
        finally:
            self.coverage, self.answers = kept

    @contextmanager
    def watching(self, functions: Iterable[FunctionType]) -> Iterator[None]:
        """For the block, these functions have probes, and each round and price is noted."""
        play, respond = Player.play, Menu.respond

        def counted_play(player: Player, request: Request, advice: Number | None = None) -> Step:
            check_length(player.remaining)
            check_length(player.policy.multiplier)
            if self._playing:  # a policy that simulates another
                return play(player, request, advice)
            self._index = self._index + 1 if player is self._player else 0
            self._player, self._playing = player, True
            try:
                return play(player, request, advice)
            finally:
                self._playing = False

        def noted_respond(menu: Menu, multiplier: Number, remaining: Number) -> Action:
            check_length(multiplier)
            if self._playing:
                self.coverage.prices.setdefault(self._index, []).append(multiplier)
            return respond(menu, multiplier, remaining)

        with _ONE_AT_A_TIME, ExitStack() as restore:
            for function in functions:
                probed = instrumented(function.__code__, function.__globals__, self._compared)
                _swap(function, "__code__", probed, restore)
            _swap(Player, "play", counted_play, restore)
            _swap(Menu, "respond", noted_respond, restore)
            yield

    def _compared(self, probe: Probe, left: object, right: object, answer: object) -> None:
        try:
            if not (_is_number(left) and _is_number(right)):
                return
            difference = float(left) - float(right)
        except OverflowError:
            return
        distance = abs(difference)
        if not distance < float("inf"):
            return
        self.answers.setdefault(probe, set()).add(bool(answer))
        branch = Branch(probe, (difference > 0) - (difference < 0))
        closest = self.coverage.branches.get(branch)
        if closest is None or distance < closest.distance:
            self.coverage.branches[branch] = Operands(distance, self._index, left, right)


def _swap(owner: object, name: str, value: object, restore: ExitStack) -> None:
    restore.callback(setattr, owner, name, getattr(owner, name))
    setattr(owner, name, value)


def _is_number(value: object) -> TypeGuard[Number]:
    return type(value) in (int, float, Fraction) or isinstance(value, Real)


def check_length(number: Number | None) -> None:
    if (
        isinstance(number, Fraction)
        and max(map(int.bit_length, number.as_integer_ratio())) > MAX_BITS
    ):
        raise TooManyDigits
