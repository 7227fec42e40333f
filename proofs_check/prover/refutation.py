"""After a step has failed: looking for a real run, from the start, that breaks the claim.

A solver's model is only a sketch, since the contracts allow more than real requests do. So each is
filled out in several ways, and only a run that fails on Fractions is returned.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from random import Random

from proofs_check.logic.obligations import Failure
from proofs_check.logic.rewriting import Evaluation
from proofs_check.prover.induction import Goal
from proofs_check.prover.judging import first_break
from proofs_check.prover.parameters import any_problem, any_settings, source
from proofs_check.prover.rounds import Rounds
from proofs_check.prover.task import Task
from proofs_check.prover.unrolling import LONGEST, Sketch, shown, sketches
from reference import Action, Curve, Instance, Menu, Number, Problem, Settings, Trace, run
from reference.frontier import frontier

VARIATIONS, ROUNDS_A_SKETCH = 40, 3_000
EXAMPLES, STEERED_EXAMPLES = 400, 2_000
"""For the search. A claim that is only true or false gives it little to steer by."""

_Round = tuple[list[Action], Number]


def find_run(task: Task, rounds: Rounds, goal: Goal, failure: Failure, seed: int) -> Trace | None:
    """By going where the failed step's model points, by unrolling, and by search."""
    if not rounds.steps:  # the policy could not even be made
        return None
    random = Random(seed)
    guided = _towards(rounds, goal, Evaluation(failure.model)) if failure.model else ()
    found = (_fill_out(task, sketch, random) for sketch in chain(sketches(rounds), guided))
    return next(filter(None, found), None) or _search(task, seed)


def _towards(rounds: Rounds, goal: Goal, values: Evaluation) -> Iterator[Sketch]:
    """Runs that play as many rounds as the model's state has behind it, and then its request."""
    budget, horizon, (lo, hi, *_) = problem = any_problem(source(values.polynomial))
    played = horizon - int(values.number(rounds.layout.term("rounds_left")))
    if goal.stage == "start" or not 0 <= played < horizon <= LONGEST:
        return
    last = shown(goal.path, values)
    even = (budget - values.number(rounds.layout.term("remaining"))) / max(played, 1)
    for wear in (min(max(even, lo), hi), lo, hi):
        yield Sketch(values, [(_prize(problem, wear), Fraction(0))] * played + [last])
    yield Sketch(values, [last] * (played + 1))


def _prize(problem: Problem, wear: Number) -> list[Action]:
    """Idling for the least reward, and this wear for the most."""
    lo, _, reward_max, rate_min, rate_max = problem.bounds
    heavy = Action(wear, min(reward_max, rate_max * wear))
    return [Action(lo, rate_min * lo), *([heavy] if heavy.reward >= rate_min * wear else [])]


def _fill_out(task: Task, sketch: Sketch, random: Random) -> Trace | None:
    number = source(sketch.values.polynomial)
    problem, settings = any_problem(number), any_settings(number, task)
    for attempt in range(min(VARIATIONS, 1 + ROUNDS_A_SKETCH // problem.horizon)):
        known = [_varied(each, problem, random) if attempt else each for each in sketch.rounds]
        later = _tail(problem, known, random if attempt else None)
        varied = _steered(settings, problem, random) if attempt else settings
        if trace := _tried(task, problem, [*known, *later][: problem.horizon], varied):
            return trace
    return None


def _prohibitive(problem: Problem) -> Number:
    """A multiplier at which next to nothing pays."""
    return 1000 * (1 + problem.bounds.reward_max) / problem.bounds.wear_min


def _varied(round_: _Round, problem: Problem, random: Random) -> _Round:
    (idle, *others), advice = round_[0] or _prize(problem, problem.bounds.wear_max), round_[1]
    kept = [action for action in others if random.random() < 0.8]
    return [idle, *kept], random.choice([advice, Fraction(0), _prohibitive(problem)])


def _steered(settings: Settings, problem: Problem, random: Random) -> Settings:
    """ROB spends at every chance, or never, or as the model has it."""
    if random.random() < 1 / 3:
        return settings
    price = random.choice([Fraction(0), _prohibitive(problem)])
    return replace(settings, mu1=price, mu_max=price)


def _tail(problem: Problem, known: list[_Round], random: Random | None) -> list[_Round]:
    lo, hi, *_ = problem.bounds
    idling, count = (_prize(problem, lo)[:1], Fraction(0)), problem.horizon - len(known)
    if random is None:
        return [idling] * count
    prizes = [(_prize(problem, wear), Fraction(0)) for wear in (lo, (lo + hi) / 2, hi)]
    first, second = (random.choice([idling, *prizes, *known[-1:]]) for _ in range(2))
    switch = random.randint(0, max(count, 0))
    return [first] * switch + [second] * (count - switch)


def _tried(task: Task, problem: Problem, rounds: list[_Round], settings: Settings) -> Trace | None:
    """A sketch may be no instance, and a policy may refuse it or raise."""
    with suppress(Exception):
        requests = [_request(task, problem, actions) for actions, _ in rounds]
        advice = [advice for _, advice in rounds] if task.advised else None
        instance = Instance(requests, problem.budget, bounds=problem.bounds, advice=advice)
        if first_break(task, instance, settings):
            return run(instance, task.policy, settings)
    return None


def _request(task: Task, problem: Problem, actions: list[Action]) -> Menu:
    if task.requests == "any":
        return Menu(set(actions))
    if task.requests == "full-range":
        hi = problem.bounds.wear_max
        return Curve(dict([(hi, problem.bounds.rate_min * hi), *sorted(actions)]).items())
    return Curve(frontier(Menu(actions), *problem.bounds[:2]))


def _search(task: Task, seed: int) -> Trace | None:
    from adversary import cases, search

    def slack(trace: Trace) -> Number | None:
        nearness = task.slack(trace) if task.slack else None
        if nearness is not None and nearness >= 0:
            return nearness
        return -1 if first_break(task, trace.instance, trace.settings) else 1

    strategy = cases(guard=task.guard, concave=task.requests != "any")
    examples = STEERED_EXAMPLES if task.slack else EXAMPLES
    with suppress(Exception):  # the policy raises, or refuses every case
        return search(task.policy, slack, strategy, seed=seed, examples=examples).witness
    return None
