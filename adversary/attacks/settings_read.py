"""Which settings a policy reads, so that a report shows only those."""

from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from itertools import islice

from adversary.play.coins import seeded
from adversary.play.rationals import Rational
from reference import Instance, Player, PolicyFactory, Problem, Settings
from reference.numbers import exact
from reference.settings import Parameters

WATCHED_ROUNDS = 5_000

_NAMES = tuple(field.name for field in fields(Settings) if field.name != "seed")
_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")
_USES = (*_BINARY, *(f"r{name}" for name in _BINARY), "eq", "lt", "le", "gt", "ge")
_USES_ALONE = ("neg", "abs", "bool", "float", "round", "floor", "ceil", "trunc", "str")


def settings_read(instance: Instance, policy: PolicyFactory, settings: Settings) -> tuple[str, ...]:
    """The names of the settings that the policy computes with, on this instance.

    Every policy is handed all the numbers, so each is replaced by one that notes its own use.
    """
    read: set[str] = set()
    given = settings.parameters(instance.problem)._asdict()
    numbers = {name: _watched(exact(value), name, read) for name, value in given.items()}

    class Watched(Settings):
        def parameters(self, problem: Problem) -> Parameters:
            return Parameters(**numbers)

        def __getattribute__(self, name: str) -> object:
            if name not in numbers:
                read.add(name)
            return super().__getattribute__(name)

    watched = Watched(**vars(settings))
    vars(watched).update(numbers)
    read.clear()
    problem = instance.problem
    rounds = zip(instance.requests, instance.advice_by_round, strict=True)
    try:
        with seeded(settings.seed):
            player = Player(problem, policy(problem, watched))
            for request, advice in islice(rounds, WATCHED_ROUNDS):
                player.play(request, advice)
    except Exception:  # It ran with ordinary numbers, so we only fail to learn what it reads.
        return _NAMES
    return tuple(name for name in _NAMES if name in read)


def _watched(value: Fraction, name: str, read: set[str]) -> Fraction:
    def noting(operation: Callable[..., object]) -> Callable[..., object]:
        def apply(*operands: object) -> object:
            read.add(name)
            return operation(*operands)

        return apply

    members: dict[str, object] = {
        f"__{use}__": noting(getattr(Rational, f"__{use}__")) for use in (*_USES, *_USES_ALONE)
    }
    members["numerator"] = property(noting(lambda _: value.numerator))
    members["__hash__"] = Rational.__hash__
    number: Fraction = type("Watched", (Rational,), members)(value)
    return number
