"""The worst rewards for one pattern of choices (an LP), and over all patterns (a MILP)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from adversary.attacks.allowance import Allowance
from adversary.attacks.match import Match
from adversary.attacks.offers import Candidate, evaluate
from adversary.attacks.plans import best_plans
from adversary.attacks.scripts import Script
from adversary.attacks.target import Target
from adversary.linear.expressions import Term
from adversary.linear.highs import Model
from adversary.linear.tracing import AllPatterns, Pattern, value_of
from adversary.play.batch import Floats
from adversary.play.branchless import Pacer
from reference import Action, Number, Problem
from reference.numbers import choose

MARGIN = 1e-6
"""How far a condition is kept from a tie, as a share of the largest reward."""

PADDING = 2e-6
"""What a bound is raised by for the solver's tolerances, a round and unit of the objective."""


class _Round(NamedTuple):
    idle: Any
    heavy: Any
    advice: Any


class Synthesis(NamedTuple):
    candidates: list[Candidate]
    bound: float | None
    finished: bool


class _Traced:
    """The policy's run on rounds whose numbers are a program's variables."""

    def __init__(
        self, target: Target, problem: Problem, wear: Fraction, rounds: Sequence[_Round]
    ) -> None:
        self.target, self.wear, self.match = target, wear, Match(target, problem)
        lo = problem.bounds.wear_min
        heavy_wear = float(wear) if isinstance(lo, float) else wear
        self._table = []
        for idle, heavy, advice in rounds:
            self._table.append((idle, heavy, advice, self.match.price(advice)))
            self.match.play(Action(lo, idle), Action(heavy_wear, heavy))

    def candidates(
        self, model: Model, at: Floats | None, end: Allowance, method: str
    ) -> list[Candidate]:
        """A script settles the ties of (7) as it plays. Any others need a wider margin."""
        scripts = []
        for wide in (False,) if isinstance(self.match.player, Pacer) else (False, True):
            values = model.interior(at, end.seconds, MARGIN * (10 if wide else 1), all_ties=wide)
            if values is not None:
                scripts.append(Script(self._genes(values, snap=not wide), self.wear, True, method))
        return evaluate(self.target, scripts)

    def _genes(self, values: Floats, *, snap: bool) -> Floats:
        def share(rewards: Floats, wear: Number) -> Floats:
            least, most = map(float, self.target.rewards(wear))
            return np.round((rewards - least) / (most - least or 1), 10).clip(0, 1)

        table = [[value_of(term, values) for term in row] for row in self._table]
        idle, heavy, advice, price = np.array(table).T
        lo = self.target.problem.bounds.wear_min
        extra, margin = float(self.wear - lo), MARGIN * float(self.target.rewards(self.wear)[1])
        profit = heavy - idle - price * extra
        bait, timid = profit > margin / 10, heavy - idle - advice * extra <= margin / 10
        offered = np.maximum(share(heavy, self.wear), 1e-10 * (heavy > margin / 10))
        excess = np.where(bait, offered, 1 - offered)
        excess[snap & (abs(profit) < 20 * margin)] = 0
        return np.array([bait, excess, share(idle, lo), timid])


def polished(target: Target, candidate: Candidate, allowance: Allowance) -> list[Candidate]:
    """The best rewards under which the policy, and OPT, choose as they do in the candidate."""
    problem, program = target.problem.convert(float), Pattern()
    wear = candidate.script.wear
    idles, heavies = target.rewards(target.problem.bounds.wear_min), target.rewards(wear)
    offers = np.column_stack([candidate.idle, candidate.heavy, candidate.advice])
    rounds = [
        _Round(
            program.variable_at(idle, *idles),
            program.variable_at(heavy, *heavies) if heavy >= float(heavies[0]) else 0.0,
            advice,
        )
        for idle, heavy, advice in offers.tolist()
    ]
    try:
        traced = _Traced(target, problem, wear, rounds)
    except Exception:  # A user's policy that is not linear in the rewards may raise anything.
        if target.ours:
            raise
        return []
    if traced.match.adviser:
        benchmark = traced.match.adviser.earned
    else:
        columns = np.array([float(wear)]), candidate.idle[:, None], candidate.heavy[:, None]
        _, [lasts], [count] = best_plans(problem, *columns, target.retiring)
        gains = (candidate.heavy - candidate.idle)[:lasts]
        taken = {t for t in np.argsort(-gains, kind="stable")[:count].tolist() if gains[t] >= 0}
        benchmark = sum(rounds[t].heavy if t in taken else rounds[t].idle for t in range(lasts))
    # Dinkelbach's step: a positive gap at the present ratio is a higher ratio.
    factor = candidate.value if target.goal == "ratio" else float(target.factor)
    objective = benchmark - factor * traced.match.player.earned
    if not isinstance(objective, Term):
        return []
    return traced.candidates(Model(program, objective), None, allowance, "LP")


def synthesise(target: Target, wear: Fraction, best: Candidate, allowance: Allowance) -> Synthesis:
    """Bound every instance whose menus offer idling and at most one action of this wear.

    Only values from the best candidate's up are looked for, so the bound is never below that.
    """
    scale = float(target.rewards(wear)[1]) * max(float(target.factor), 1)
    padding = PADDING * target.problem.horizon * scale
    floor = best.value - padding
    found, bound, finished = _maximise(AllPatterns(), target, wear, floor, allowance)
    if bound is None or (bound == -math.inf and wear == best.script.wear):  # yet `best` is feasible
        return Synthesis(found, None, False)
    reached = max(candidate.value for candidate in (best, *found))
    if finished and bound > reached + 100 * padding and allowance.seconds:
        # The solver broke a tie in a way that no run does. Look again, away from ties.
        strict = AllPatterns(Fraction(MARGIN))
        found += _maximise(strict, target, wear, floor, allowance).candidates
    return Synthesis(found, max(bound, best.value) + padding, finished)


def _maximise(
    program: AllPatterns, target: Target, wear: Fraction, floor: float, allowance: Allowance
) -> Synthesis:
    problem, (least, most) = target.problem, target.rewards(wear)
    rounds = [
        _Round(
            program.variable(*target.rewards(problem.bounds.wear_min)),
            # An action that earns nothing is as good as absent. With rate_min = 0 it is allowed.
            choose(program.switch() if least else True, program.variable(least, most), 0),
            program.variable(0, target.veto(wear)) if target.advised else 0,
        )
        for _ in range(problem.horizon)
    ]
    traced = _Traced(target, problem, wear, rounds)
    adviser = traced.match.adviser
    benchmark = adviser.earned if adviser else _any_plan(program, target, wear, rounds)
    objective = benchmark - target.factor * traced.match.player.earned
    if not isinstance(objective, Term):
        return Synthesis([], float(objective), True)
    program.require(objective - floor)
    model = Model(program, objective)
    values, bound, finished = model.maximise(0.95 * allowance.seconds, allowance.evaluations)
    last_step = allowance.lasting(allowance.seconds + 1)
    found = [] if values is None else traced.candidates(model, values, last_step, "MILP")
    return Synthesis(found, bound, finished)


def _any_plan(
    program: AllPatterns, target: Target, wear: Fraction, rounds: Sequence[_Round]
) -> Any:
    """The reward of a plan within the budget. The adversary picks the plan too, so this is OPT."""
    budget, _, bounds = target.problem
    reward: Any = 0
    spent: Any = 0
    alive: Any = 1
    for idle, heavy, _ in rounds:
        before, heavily = alive, program.switch()
        alive = program.switch() if target.retiring else 1
        program.require(before - alive, alive - heavily)
        spent += alive * bounds.wear_min + heavily * (wear - bounds.wear_min)
        reward += choose(heavily, heavy, 0) + choose(alive - heavily, idle, 0)
    program.require(budget - spent)
    return reward
