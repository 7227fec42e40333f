"""From what the searches hold in floats to the cases that are reported, in rationals."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from adversary.attacks.draws import measure, over_coins
from adversary.attacks.phases.distributions import draw_instance, exact_distribution
from adversary.attacks.phases.evaluation import Trial, on_other_coins
from adversary.attacks.request_space import RequestSpace
from adversary.attacks.result import Chance, Estimate, Outcome
from adversary.attacks.scripts.stages import ScriptSearch
from adversary.attacks.target import Target
from adversary.play.coins import draw_seeds
from reference import Number

FINALISTS = 4
SELECTION_DRAWS = 40

SUBSTANTIAL = 0.1
"""A near miss has at least this share of the largest benchmark seen, or idling would be nearest."""


def replay_trial(target: Target, trial: Trial) -> Outcome:
    """What the trial offered, played in rationals."""
    return target.replay(RequestSpace(target).instance(trial.requests, trial.advice), "phases")


def worst_case(target: Target, ranked: Sequence[Trial], scripts: ScriptSearch) -> Outcome | None:
    """The best of those that met the goal in floats. We replay for as long as one could win."""
    finalists: list[tuple[Number, Callable[[], Outcome]]] = [
        (target.fitness(trial.benchmark, trial.reward), partial(replay_trial, target, trial))
        for trial in ranked[:FINALISTS]
    ]
    if scripts.best:
        # A script wins a tie, since it is of the class that the bound speaks for.
        finalists.append((scripts.best.value * (1 + 1e-4), scripts.outcome))
    best: Outcome | None = None
    for promised, replayed in sorted(finalists, key=lambda pair: -pair[0]):
        if promised <= max(target.score(best) * (1 + 1e-6) if best else 0, 0):
            break
        outcome = replayed()
        if best is None or target.score(outcome) > target.score(best):
            best = outcome
    return best if best and target.score(best) > 0 else None


def nearest_miss(target: Target, trials: Sequence[Trial]) -> Trial:
    """The highest value among substantial trials, and if we can, one where the policy is behind."""
    largest = max(trial.benchmark for trial in trials)

    def nearness(trial: Trial) -> tuple[bool, bool, float, float]:
        value = trial.benchmark - float(target.factor) * trial.reward
        behind = trial.benchmark > trial.reward * (1 + 1e-6)
        return trial.benchmark >= SUBSTANTIAL * largest, behind, value, trial.benchmark

    return max(trials, key=nearness)


def highest_ratio(trials: Sequence[Trial]) -> Trial:
    """Of trials that all miss the goal, and so have no infinite ratio."""
    return max(trials, key=lambda trial: trial.benchmark / trial.reward if trial.reward else 0)


def confirmed(
    target: Target, ranked: Sequence[Trial], draws: int
) -> tuple[Estimate, Outcome, tuple[Chance, ...]]:
    """Choose among the best on other coins than the search's, and measure on fresh ones again."""
    seed = target.settings.seed
    coins = draw_seeds(seed, selection_draws(target, draws), "select")
    retried = [on_other_coins(target, trial, coins) for trial in ranked[:FINALISTS]]
    winner = max(retried, key=lambda trial: target.fitness(trial.benchmark, trial.reward))
    if (
        target.goal in ("gap", "consistency")
        and target.fitness(winner.benchmark, winner.reward) <= 0
    ):
        winner = nearest_miss(target, [*retried, *ranked[FINALISTS:]])
    seeds = draw_seeds(seed, draws)
    if target.goal == "regret":
        distribution = exact_distribution(target, winner.scenario)
        return *measure(target, _over_requests(target, distribution, seeds)), distribution
    instance = RequestSpace(target).instance(winner.requests, winner.advice)
    return *measure(target, over_coins(target, instance, seeds)), ()


def selection_draws(target: Target, draws: int) -> int:
    """A draw of all the requests varies much less than one of a policy's coins."""
    return min(draws, 4 if target.goal == "regret" else SELECTION_DRAWS)


def _over_requests(
    target: Target, distribution: Sequence[Chance], seeds: Sequence[int]
) -> Iterator[Outcome]:
    for seed in seeds:
        reseeded = replace(target, settings=replace(target.settings, seed=seed))
        instance = draw_instance(target, distribution, seed)
        yield reseeded.replay(instance, "distribution", twice=seed == seeds[0])
