"""One assertion for your own test suite: a policy plays fair, and a claim about it holds."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING

from proofs_check.monitors import actions
from proofs_check.monitors.watch import Watch
from reference import InputError, Menu, Number, PolicyFactory, Settings, Trace

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from adversary.fuzz.falsification import Finding
    from adversary.fuzz.generators import Case

MAX_ROWS = 30

_RULES = (
    (actions.budget, "takes more wear than remains"),
    (actions.offered, "plays an action that is not on offer"),
)


def assert_holds(
    policy: PolicyFactory,
    claim: Callable[[Trace], Number | None] = lambda _: 0,
    strategy: "SearchStrategy[Case] | None" = None,
    *,
    seed: int = 0,
    examples: int = 1000,
) -> "Finding[Case]":
    """Search exact runs, and fail with the simplest that breaks the claim, cheats or raises.

    `claim` gives a run's slack: negative where it fails, None where it does not apply.
    `strategy` is `adversary.cases()` by default.
    """
    from adversary.fuzz.falsification import falsify
    from adversary.fuzz.generators import cases

    __tracebackhide__ = True  # pytest then points at the caller
    failures: list[AssertionError] = []

    def slack(case: "Case") -> Number | None:
        try:
            trace = case.run(policy)
        except InputError:
            raise
        except Exception as error:
            failures.append(_failure(f"the policy raises {error!r}", case))
            failures[-1].__cause__ = error
            return -1
        cheat = next(_cheats(trace), None)
        value = -1 if cheat else claim(trace)
        if value is not None and value < 0:
            name = getattr(claim, "__name__", "the claim")
            failures.append(_failure(cheat or f"{name} fails, with slack {value}", case, trace))
        return value

    finding = falsify(
        cases() if strategy is None else strategy, slack, seed=seed, examples=examples
    )
    if failures:
        raise failures[-1]
    return finding


def _cheats(trace: Trace) -> Iterator[str]:
    watch = Watch(trace, None)
    for rule, offence in _RULES:
        yield from (f"the policy {offence} in round {r.round}" for r in rule(watch) if r.broken)


def _failure(reason: str, case: "Case", trace: Trace | None = None) -> AssertionError:
    rounds = [*_table(trace), ""] if trace else []
    return AssertionError("\n".join([reason, "", *rounds, *_code(case)]))


def _table(trace: Trace) -> list[str]:
    rows = [("round", "multiplier", "wear", "reward", "remaining", "earned")]
    for number, step in enumerate(trace.steps[:MAX_ROWS], 1):
        multiplier, wear, reward, remaining, earned = map(_brief, step[:5])
        rows.append((str(number), multiplier, wear, reward, remaining, earned))
    more = len(trace.steps) - MAX_ROWS
    lines = ["".join(f"{cell:>12}" for cell in row)[7:] for row in rows]
    return [*lines, f"and {more} more rounds"] if more > 0 else lines


def _brief(value: object) -> str:
    if isinstance(value, Fraction | float) and len(str(value)) > 10:
        return f"{float(value):.5g}"
    return "-" if value is None else str(value)


def _code(case: "Case") -> Iterator[str]:
    """Python that builds the case again, as `instance` and `settings`."""
    instance, settings = case
    yield "from fractions import Fraction"
    yield "from reference import Bounds, Curve, Instance, Menu, Settings"
    if settings.guard is not Settings.guard:
        yield f"from {settings.guard.__module__} import {settings.guard.__name__}"
    yield "requests = ["
    for request, same in groupby(instance.requests):
        count = len(list(same))
        yield (
            f"    {_literal(request)}," if count == 1 else f"    *[{_literal(request)}] * {count},"
        )
    yield "]"
    budget, _, bounds = instance.problem
    advice = instance.advice
    yield f"advice = {_literal(advice[0] if advice and len(set(advice)) == 1 else advice)}"
    yield f"bounds = Bounds{_literal(bounds)}"
    yield f"instance = Instance(requests, {_literal(budget)}, bounds=bounds, advice=advice)"
    given = [f"{k}={_literal(v)}" for k, v in vars(settings).items() if v != getattr(Settings, k)]
    yield f"settings = Settings({', '.join(given)})"


def _literal(value: object) -> str:
    match value:
        case Fraction(denominator=1):
            return str(value)
        case Menu(points=points):
            return f"{type(value).__name__}([{', '.join(map(_literal, points))}])"
        case tuple():
            return f"({', '.join(map(_literal, value))})"
        case type():
            return value.__name__
    return repr(value)
