"""The guided search: draw cases, aim at untaken branches, and climb towards low slack."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from adversary.fuzz import variables
from adversary.fuzz.aiming import Aimer
from adversary.fuzz.climbing import Climb, Height, height, no_unit, reward_earned
from adversary.fuzz.corpus import Corpus, Sample, Stop
from adversary.fuzz.coverage import Branch
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.grid import random_case
from adversary.fuzz.mutations import Editor
from adversary.fuzz.space import Case

STARTS = 12
"""A fresh climb sets out from the lowest of this many draws."""

WARM_UP = 30
"""The draws before anything else, which show the common branches."""


class Guide:
    def __init__(self, corpus: Corpus) -> None:
        self.corpus, self.random = corpus, corpus.random
        self._heights = [height(unit, zero_is_low=False) for unit in (no_unit, reward_earned)]
        self._lowest: dict[Height, Sample] = {}
        self._climbs: Counter[Branch] = Counter()

    def explore(self) -> None:
        """Until the corpus stops it, give a turn to the activity furthest behind its share."""
        corpus = self.corpus
        shares: dict[Callable[[], None], int] = {
            self._climb_from_a_draw: 8,
            self._climb_in_a_branch: 6,
            self._climb_from_the_lowest: 2,
            Aimer(corpus).aim: 3,
            self._draw_large: 2,
        }
        spent = dict.fromkeys(shares, 0)
        with suppress(Stop):
            for _ in range(WARM_UP):
                self._draw()
            while True:
                activity = min(shares, key=lambda each: spent[each] / shares[each])
                before = corpus.spent
                activity()
                spent[activity] += max(corpus.spent - before, 10)

    def worsen(self, failure: Sample, work: int) -> None:
        """Climb on from a failure, to see how low the slack goes."""
        self.corpus.work = self.corpus.spent + work
        with suppress(Stop):
            Climb(self.corpus, failure, self._heights[0]).run(work)

    def _new_case(self) -> Case:
        instance, settings = random_case(self.corpus.space, self.random)
        return Case(instance, replace(settings, seed=self.corpus.coins()))

    def _draw(self) -> Sample:
        return self.corpus.run(self._new_case(), edited=False)

    def _draw_large(self) -> None:
        """A long run, a wide menu or other units, and then a few edits of it."""
        corpus, random = self.corpus, self.random
        draft = Draft(corpus.space, self._new_case())
        index = random.randrange(len(draft.rounds))
        change = random.choice(("long", "long", "wide", "units"))
        if change == "long":
            self._lengthen(draft, round(corpus.reach() ** random.uniform(0.4, 0.9)))
        elif change == "wide":
            next(variables.size_variables(draft, index)).assign(draft, 2 ** random.uniform(2, 5))
        for name, value, assign in list(variables.problem_variables(draft)):
            if change == "units" and name.startswith("unit"):
                assign(draft, value * rounded(10 ** random.uniform(-2, 2), 2))
        sample = corpus.run(draft.case(corpus.coins()))
        draft = corpus.draft(sample)
        for _ in range(3):
            Editor(draft, sample, None, random).mutate()
        corpus.run(draft.case(corpus.coins()))

    def _lengthen(self, draft: Draft, horizon: int) -> None:
        """Repeat each round, or the whole run, or draw the rounds at random. Keep the pace."""
        if draft.space.budget is not None:
            horizon = len(draft.rounds)
        rounds, times = draft.rounds, math.ceil(horizon / len(draft.rounds))
        stretched = [each for each in rounds for _ in range(times)]
        shuffled = self.random.choices(rounds, k=len(stretched))
        draft.rounds = self.random.choice((stretched, rounds * times, shuffled))
        draft.budget *= Fraction(times)

    def _work(self) -> int:
        """For one climb."""
        return 400 + self.corpus.spent // 6

    def _climb(self, start: Sample, measure: Height, keeping: Branch | None = None) -> None:
        end = Climb(self.corpus, start, measure, keeping).run(self._work())
        for each in self._heights:
            if each not in self._lowest or each(end) <= each(self._lowest[each]):
                self._lowest[each] = end

    def _climb_from_a_draw(self) -> None:
        measure = self.random.choice(self._heights)
        self._climb(min((self._draw() for _ in range(STARTS)), key=measure), measure)

    def _climb_from_the_lowest(self) -> None:
        if self._lowest:
            measure = self.random.choice(self._heights)
            self._climb(self._lowest[measure], measure)

    def _climb_in_a_branch(self) -> None:
        """Of the branches, prefer those that few runs take and few climbs have tried."""
        hits = self.corpus.hits
        if not hits:
            return
        weights = [1 / ((3 + hits[branch]) * (1 + self._climbs[branch])) for branch in hits]
        (branch,) = self.random.choices(list(hits), weights)
        self._climbs[branch] += 1
        unit = self.random.choice((no_unit, reward_earned))
        measure = height(unit, zero_is_low=self.random.random() < 0.5)
        self._climb(self.corpus.takers[branch], measure, branch)
