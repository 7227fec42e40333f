"""The random choices that edits share: which rounds, which number, and by how much."""

from fractions import Fraction
from random import Random

from adversary.fuzz import variables
from adversary.fuzz.corpus import Sample
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.space import heaviest_wear
from adversary.play.advice import noted_advice
from reference import Number, Step


class Editor:
    """Edits a draft of a sample, often at `focus`, which is the index of a round of interest."""

    def __init__(self, draft: Draft, sample: Sample, focus: int | None, random: Random) -> None:
        self.draft, self.random, self.focus = draft, random, focus
        self.steps = sample.trial.trace.steps if sample.trial.trace else ()
        self.prices = sample.coverage.prices

    def any_variable(self) -> variables.Variable:
        """A number of one request, or of the problem, or epsilon."""
        draft = self.draft
        groups = [
            list(variables.request_variables(draft, self.span(), widening=False))[1:],
            [each for each in variables.problem_variables(draft) if "unit" not in each.name],
            [each for each in variables.setting_variables(draft) if each.name == "epsilon"],
        ]
        return self.random.choice(
            self.random.choice([each for each in groups[:1] + groups if each])
        )

    def index(self) -> int:
        last = len(self.draft.rounds) - 1
        if self.focus is not None and self.random.random() < 0.5:
            return min(self.focus, last)
        return self.random.randint(0, last)

    def span(self) -> range:
        """One round, its phase, or the rounds from it to another or to either end."""
        index, horizon = self.index(), len(self.draft.rounds)
        one, some = range(index, index + 1), range(index, self.random.randint(index + 1, horizon))
        ends = range(index + 1), range(index, horizon)
        return self.random.choice((one, one, one, self.draft.phase(index), some, *ends))

    def step(self, index: int) -> Step | None:
        return self.steps[index] if 0 <= index < len(self.steps) else None

    def remaining(self, index: int) -> Number:
        """What the policy, or else the advice that it simulates, had before this round."""
        step = self.step(index - 1)
        if step is None:
            return self.draft.budget
        return self.random.choice((step, noted_advice(step) or step)).remaining

    def sliver(self) -> Fraction:
        """A share from a thousandth to a tenth."""
        return Fraction(1, 10 ** self.random.randint(1, 3))

    def between(self, low: Number, high: Number) -> Number:
        inside = rounded(self.random.uniform(float(low), float(high)), self.random.randint(1, 3))
        return self.random.choice((low, high, high, inside, inside))

    def nudged(self, value: Number) -> Number:
        """A step of any size from a thousandth of the value to a few times it, or to zero."""
        if self.random.random() < 0.05:
            return Fraction(0)
        step = rounded(float(value or 1) * 10 ** self.random.uniform(-2.5, 0.3), 1)
        return value + self.random.choice((step, -min(step, value * 3 / 4)))

    def any_wear(self, index: int) -> Number:
        """Often the most, or what just uses up the budget, or just cannot be paid for."""
        lightest, heaviest = self.draft.bounds.wear_min, heaviest_wear(self.draft.bounds)
        left, anywhere = self.remaining(index), self.between(lightest, heaviest)
        return self.random.choice((heaviest, anywhere, anywhere, left, self.just_over(index)))

    def just_over(self, index: int) -> Number:
        """A little more wear than remains before this round."""
        return self.remaining(index) + self.draft.bounds.wear_min * self.sliver()
