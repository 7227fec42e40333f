"""The constructions, as pure functions. The proofs of the lower bounds run these on symbols.

The adversary offers one straight line for a phase of some rounds, and then stops or goes on. After
it stops, every request is idling alone. S is the spare budget B - T*lo, and H is hi - lo.
"""

from typing import NamedTuple

from reference import Action, Number, Problem
from reference.numbers import minimum


class Phase(NamedTuple):
    """Rounds that each offer the same line, from idling at no reward up to its top."""

    rounds: int
    extra: Number  # the wear above lo at the top of the line
    worth: Number  # what the top earns in all these rounds together
    advised: bool  # the advice plays the top; otherwise it idles
    share: Number  # of `worth`, which the policy has to earn to see the next phase

    def corners(self, wear_min: Number) -> list[Action]:
        """The two ends of the line, or its top alone if it has no length."""
        top = Action(wear_min + self.extra, self.worth / self.rounds)
        return [Action(wear_min, 0 * self.worth), top] if self.extra > 0 else [top]

    def advice(self) -> Number:
        """At the line's own slope (7) is a tie, which idling wins."""
        return 0 * self.worth if self.advised else self.worth / (self.rounds * self.extra)

    def stops(self, gained: Number) -> bool:
        """Whether the adversary stops, when the policy has earned `gained` in this phase."""
        if self.advised:
            return gained < self.share * self.worth
        return gained <= self.share * self.worth


def spare_budget(problem: Problem) -> Number:
    """S."""
    return problem.budget - problem.horizon * problem.bounds.wear_min


def reach(problem: Problem) -> Number:
    """h = min(H, S), the most wear above lo that a plan which lasts can spend in one round."""
    return minimum(problem.bounds.wear_max - problem.bounds.wear_min, spare_budget(problem))


def lasting_wear(problem: Problem, rounds: int) -> Number:
    """The most wear above lo that advice which lasts can spend in the first `rounds` rounds."""
    return minimum(rounds * reach(problem), spare_budget(problem))


def retiring_wear(problem: Problem, rounds: int) -> Number:
    """The same for advice that may retire afterwards."""
    lo, hi, *_ = problem.bounds
    return minimum(rounds * (hi - lo), problem.budget - rounds * lo)


def opening(rounds: int, advice_wear: Number, worth: Number, epsilon: Number) -> Phase:
    """The advice spends `advice_wear` above lo for little. A consistent policy has to go along."""
    return Phase(rounds, advice_wear / rounds, worth, True, 1 / (1 + epsilon))


def left_over(problem: Problem, advice_wear: Number, epsilon: Number) -> Number:
    """The most spare budget that a consistent policy keeps after the opening."""
    return spare_budget(problem) - advice_wear / (1 + epsilon)


def forced_share(problem: Problem, epsilon: Number, opening_rounds: int, last: int) -> Number:
    """The share of `reach` that the policy cannot pass in every phase after the opening.

    The last phase has `last` rounds. A policy may retire in it, and so spend the calendar wear of
    all of them but one.
    """
    kept = left_over(problem, lasting_wear(problem, opening_rounds), epsilon)
    usable = kept + (last - 1) * problem.bounds.wear_min
    return minimum(usable / ((problem.horizon - opening_rounds) * reach(problem)), 1 + 0 * usable)


def least_growth(share: Number, margin: Number) -> Number:
    """How fast worths must grow for earlier phases to cost the bound no more than `margin`."""
    return 1 / (share * margin)


def least_growth_on_menus(margin: Number) -> Number:
    """How fast they must grow for all earlier phases to be worth at most `margin` of the next."""
    return 1 + 1 / margin


def rising(problem: Problem, rounds: int, worth: Number, growth: Number, share: Number) -> Phase:
    """The phase after one of that `worth`. It dwarfs all before it, and the advice lets it pass."""
    return Phase(rounds, reach(problem), worth * growth, False, share)


def draining(problem: Problem, rounds: int, worth: Number) -> Phase:
    """One of `rounds` menus on which the advice spends S. The adversary stops if it is refused."""
    return Phase(1, spare_budget(problem) / rounds, worth, True, 1 + 0 * worth)


def refusable(epsilon: Number, earned: Number) -> Number:
    """The most that a consistent policy can refuse, if it and the advice have both earned this."""
    return epsilon * earned


def share_when_drained(problem: Problem, rounds: int, last: int) -> Number:
    """`forced_share` for a policy that has taken every draining offer, and has no spare budget."""
    return (last - 1) * problem.bounds.wear_min / ((problem.horizon - rounds) * reach(problem))


def lost_rounds(problem: Problem, epsilon: Number, opening_rounds: int) -> Number:
    """How many rounds of calendar wear it costs to go along with advice that retires."""
    kept = left_over(problem, retiring_wear(problem, opening_rounds), epsilon)
    return -kept / problem.bounds.wear_min


def idling(rounds: int, worth: Number) -> Phase:
    """Idling is the only action, and earns `worth` in all. The adversary never stops here."""
    return Phase(rounds, 0 * worth, worth, True, 0 * worth)


def retirement(
    problem: Problem, epsilon: Number, margin: Number, opening_rounds: int, lost: int
) -> list[Phase]:
    """The opening, a wait, and then large rewards in the `lost` rounds that come last."""
    advice_wear, reward = retiring_wear(problem, opening_rounds), largest_reward(problem)
    return [
        opening(opening_rounds, advice_wear, margin * reward, epsilon),
        idling(problem.horizon - opening_rounds - lost, 0 * reward),
        idling(lost, lost * reward),
    ]


def largest_reward(problem: Problem) -> Number:
    """A reward that the bounds allow at every wear."""
    bounds = problem.bounds
    return minimum(bounds.reward_max, bounds.rate_max * bounds.wear_min)
