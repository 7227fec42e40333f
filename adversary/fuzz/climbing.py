"""Hill climbing towards low slack."""

import math
from fractions import Fraction

from adversary.fuzz.corpus import Corpus, Sample
from adversary.fuzz.coverage import Branch
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.editor import Editor
from adversary.fuzz.edits import mutate
from adversary.fuzz.heights import Height
from adversary.fuzz.informed_edits import exhaust
from adversary.fuzz.variables import Variable
from reference import Number
from reference.numbers import clip

PATIENCE = 40
"""A climb ends after this many edits in a row that gain nothing to speak of."""

LINE_SEARCHES = 0.15  # the share of steps that are one
BISECTIONS = 6


class Climb:
    """With `keeping`, only runs that take that branch count, and edits favour its round."""

    def __init__(
        self, corpus: Corpus, start: Sample, measure: Height, keeping: Branch | None = None
    ) -> None:
        self.corpus, self.random = corpus, corpus.random
        self.measure, self.keeping = measure, keeping
        self.best, self.lowest = start, measure(start)
        self._idle = 0
        self._scale = 0.0  # of the slack: gains that are tiny beside it only creep towards zero

    def run(self, work: int) -> Sample:
        """The lowest run reached for about this much work."""
        limit = self.corpus.spent + work
        while self._idle < PATIENCE and self.corpus.spent < limit:
            draft = self.corpus.draft(self.best)
            focus = self.best.coverage.branches[self.keeping].round if self.keeping else None
            editor = Editor(draft, self.best, focus, self.random)
            if self.keeping and self._idle % 8 == 0 and self.corpus.is_rare(self.keeping):
                exhaust(editor)  # put the whole budget at stake where the branch is taken
                self._try(draft)
            elif self.random.random() < LINE_SEARCHES and self.lowest < math.inf:
                self._line_search(editor.any_variable())
            else:
                mutate(editor)
                self._try(draft)
        return self.best

    def polish(self) -> Sample:
        """Change numbers alone, so that the run keeps its shape, for as long as that gains."""
        fruitless = 0
        while fruitless < 3 and self.lowest < math.inf:
            before = self.lowest
            editor = Editor(self.corpus.draft(self.best), self.best, None, self.random)
            self._line_search(editor.any_variable())
            fruitless = 0 if self.lowest < 0.7 * before else fruitless + 1
        return self.best

    def _try(self, draft: Draft) -> float:
        """Run the draft, move there unless it is higher, and give its height."""
        corpus, keeping = self.corpus, self.keeping
        same_coins = keeping and corpus.is_rare(keeping) and self.random.random() < 0.5
        sample = corpus.run(
            draft.case(self.best.source.settings.seed if same_coins else corpus.coins())
        )
        self._idle += 1
        if keeping and keeping not in sample.coverage.branches:
            return math.inf
        reached = self.measure(sample)
        if self.lowest < math.inf:
            self._scale = max(self._scale, abs(self.lowest))
        if reached < self.lowest - self._scale / 100:
            self._idle = 0
        is_short = sample.horizon <= max(self.best.horizon, 6)
        if reached < self.lowest or (reached == self.lowest and is_short):
            self.best, self.lowest = sample, reached
        return reached

    def _line_search(self, variable: Variable) -> None:
        """Head for where the slack would cross zero, and bisect back if a decision flips first.

        Slack is piecewise linear in most numbers, and lowest right at the edge of a piece.
        """
        start, first = self.best, self.lowest

        def height_at(value: Number) -> float:
            draft = self.corpus.draft(start)
            variable.assign(draft, value)
            return self._try(draft)

        step = rounded(variable.value / 100, 1) * self.random.choice((-1, 1))
        rise = height_at(variable.value + step) - first if step else 0
        if not 0 < abs(rise) < math.inf:
            return
        good = variable.value
        far = good - step * Fraction(clip(1.05 * first / rise, -1e6, 1e6))
        far = clip(far, good / 100, good * 100)
        lowest = first
        for attempt in range(BISECTIONS):
            value = rounded((good + far) / 2 if attempt else far, 5)
            reached = height_at(value)
            if reached >= lowest:
                far = value
            elif attempt:
                good, lowest = value, reached
            else:
                return
