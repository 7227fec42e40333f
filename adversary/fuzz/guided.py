"""The guided search: draw cases, aim at untaken branches, and climb towards low slack."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from adversary.fuzz import variables
from adversary.fuzz.adaptive import drain
from adversary.fuzz.aiming import Aimer
from adversary.fuzz.byte_search import mutated
from adversary.fuzz.climbing import PATIENCE, Climb
from adversary.fuzz.corpus import Corpus, Sample, Stop, cost
from adversary.fuzz.coverage import Branch
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.editor import Editor
from adversary.fuzz.edits import mutate
from adversary.fuzz.grid import random_tape, tape_case
from adversary.fuzz.heights import Height, Unit, height, likely_units, no_unit
from adversary.fuzz.informed_edits import dry_up, save_the_best_for_last
from adversary.fuzz.scenarios import climb_in_phases
from adversary.fuzz.space import Case, heaviest_wear
from reference import PolicyFactory

STARTS = 12
"""A fresh climb sets out from the lowest of this many draws."""

SHORT = 40  # rounds

WARM_UP = 30
"""The draws before anything else, which show the common branches."""

STAGES = (8, 20, 40)
"""The horizons that scenarios are played at, where the horizon is free."""


class Guide:
    def __init__(self, corpus: Corpus, policy: PolicyFactory) -> None:
        self.corpus, self.random, self._policy = corpus, corpus.random, policy
        self._units: list[Unit] = []
        self._heights: list[Height] = []
        self._lowest: dict[Height, Sample] = {}
        self._climbs: Counter[Branch] = Counter()

    def explore(self) -> None:
        """Until the corpus stops it, give a turn to the activity furthest behind its share."""
        corpus = self.corpus
        shares: dict[Callable[[], None], int] = {
            self._climb_on_the_grid: 7,
            self._climb_from_a_draw: 4,
            self._polish_a_bad_ending: 5,
            self._climb_in_a_branch: 5,
            self._climb_from_the_lowest: 2,
            Aimer(corpus).aim: 6,
            self._draw_large: 2,
        }
        spent = dict.fromkeys(shares, 0)
        with suppress(Stop):
            self._warm_up()
            while True:
                activity = min(shares, key=lambda each: spent[each] / shares[each])
                before = corpus.spent
                activity()
                spent[activity] += max(corpus.spent - before, 10)

    def play_scenarios(self, runs: int) -> None:
        """Some more runs, made by the attack's scenarios on a few problems."""
        corpus = self.corpus
        corpus.examples = corpus.runs + runs
        cases = {case.instance.problem: case for case in map(self._tight_case, STAGES)}
        with suppress(Stop):
            for case in cases.values():
                climb_in_phases(corpus, self._policy, case, self._heights[0], runs // len(cases))

    def _tight_case(self, horizon: int) -> Case:
        """Of about this horizon, and if we can, with a budget that leaves the policy a choice."""
        for _ in range(STARTS):
            draft = Draft(self.corpus.space, self._new_case())
            self._lengthen(draft, horizon)
            case = draft.case(self.corpus.coins())
            problem = case.instance.problem
            if problem.bounds.wear_min < problem.pace < heaviest_wear(problem.bounds):
                break
        return case

    def worsen(self, failure: Sample, work: int) -> None:
        """Climb on from a failure, to see how low the slack goes."""
        self.corpus.work = self.corpus.spent + work
        with suppress(Stop):
            Climb(self.corpus, failure, height(no_unit, zero_is_low=False)).run(work)

    def _warm_up(self) -> None:
        samples = [self._draw() for _ in range(WARM_UP)]
        samples += [self._draw_adaptively() for _ in range(WARM_UP // 4)]
        self._units = likely_units(self.corpus, samples)
        self._heights = [height(unit, zero_is_low=False) for unit in self._units]
        for sample in samples:
            self._note(sample)

    def _new_case(self, tape: bytes = b"") -> Case:
        space = self.corpus.space
        instance, settings = tape_case(space, tape or random_tape(space, self.random))
        return Case(instance, replace(settings, seed=self.corpus.coins()))

    def _draw(self) -> Sample:
        return self.corpus.run(self._new_case(), edited=False)

    def _draw_adaptively(self) -> Sample:
        corpus, case = self.corpus, self._new_case()
        draft = Draft(corpus.space, case)
        drain(draft, self._policy, case.settings.seed, self.random)
        corpus.spent += cost(case)
        return corpus.run(draft.case(case.settings.seed))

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
            mutate(Editor(draft, sample, None, random))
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
        self._note(Climb(self.corpus, start, measure, keeping).run(self._work()))

    def _note(self, sample: Sample) -> None:
        for measure in self._heights:
            if measure not in self._lowest or measure(sample) <= measure(self._lowest[measure]):
                self._lowest[measure] = sample

    def _climb_from_a_draw(self) -> None:
        measure = self.random.choice(self._heights)
        draw = self.random.choice((self._draw, self._draw, self._draw_adaptively))
        self._climb(min((draw() for _ in range(STARTS)), key=measure), measure)

    def _climb_on_the_grid(self) -> None:
        """Its steps are long and land on ties, so it leaves near misses that hold a finer climb."""
        corpus, measure = self.corpus, self.random.choice(self._heights)
        limit = corpus.spent + 2 * self._work()

        def tried(tape: bytes) -> tuple[float, bytes]:
            sample = corpus.run(self._new_case(tape), edited=False)
            self._note(sample)
            return measure(sample), tape

        lowest, best = min(tried(random_tape(corpus.space, self.random)) for _ in range(STARTS))
        idle = 0
        while idle < PATIENCE and corpus.spent < limit:
            reached, tape = tried(mutated(best, self.random))
            idle = 0 if reached < lowest else idle + 1
            if reached <= lowest:
                lowest, best = reached, tape

    def _polish_a_bad_ending(self) -> None:
        """A climb would leave such a run for an easier near miss before its numbers are right."""
        corpus, random = self.corpus, self.random
        short = [each for each in corpus.takers.values() if each.horizon <= SHORT]
        start = random.choice(short) if short and random.random() < 0.5 else self._draw()
        draft = corpus.draft(start)
        ending = random.choice((save_the_best_for_last, save_the_best_for_last, dry_up))
        ending(Editor(draft, start, None, random))
        sample = corpus.run(draft.case(corpus.coins()))
        measure = random.choice(self._heights)
        if sample.trial.slack != start.trial.slack:
            self._note(Climb(corpus, sample, measure).polish())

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
        unit = self.random.choice(self._units)
        measure = height(unit, zero_is_low=self.random.random() < 0.5)
        self._climb(self.corpus.takers[branch], measure, branch)
