"""Running cases for the guided search, and keeping those that are worth editing."""

from collections import Counter
from random import Random
from typing import NamedTuple

from hypothesis.errors import UnsatisfiedAssumption

from adversary.fuzz.coverage import Branch, Coverage, TooManyDigits, Tracer
from adversary.fuzz.draft import Draft
from adversary.fuzz.generators import Cases
from adversary.fuzz.slack import SlackError
from adversary.fuzz.space import MAX_HORIZON, Case
from adversary.fuzz.trial import Judge, Trial
from reference import InputError, Menu
from reference.model import distinct

SETUP_COST = 8
"""Building and judging a case takes about as long as playing this many rounds."""


class Sample(NamedTuple):
    """A trial as the guided search keeps it."""

    source: Case  # before the strategy's `map`s, which is what gets edited
    trial: Trial
    coverage: Coverage

    @property
    def horizon(self) -> int:
        return self.source.instance.problem.horizon


class Stop(BaseException):
    """Ends the search from inside whatever it is doing."""


def cost(case: Case) -> int:
    """The work of one run, in rounds. It stands in for time, which would not be repeatable."""
    requests = case.instance.requests
    widths = {id(r): len(r.points) for _, r in distinct(requests) if isinstance(r, Menu)}
    compared = sum(widths.get(id(request), 0) for request in requests)
    return SETUP_COST + len(requests) + sum(widths.values()) // 2 + compared // 8


class Corpus:
    """Raises `Stop` at the first failure, or after `examples` runs that cost `work` or more."""

    def __init__(self, strategy: Cases, judge: Judge, seed: int, examples: int, work: int) -> None:
        self.space, self._finish, self._judge = strategy.space, strategy.finish, judge
        self.random, self.tracer = Random(seed), Tracer()
        self.examples, self.work = examples, work
        self.fixed_seed = self.space.settings.seed if self.space.settings else 0
        self.runs = self.spent = 0
        self.longest = max(MAX_HORIZON, *(self.space.horizon or [0]))
        self.failure: Sample | None = None
        self.skipped: Counter[str] = Counter()
        self.hits: Counter[Branch] = Counter()  # the runs that took each branch
        self.takers: dict[Branch, Sample] = {}  # a short run that takes it
        self.closest: dict[Branch, Sample] = {}  # the run nearest to not taking it

    def coins(self) -> int:
        """A new seed for a run, unless the settings fix one."""
        return self.fixed_seed or self.random.getrandbits(32)

    def reach(self) -> int:
        """The longest run to build now. It grows, so that a short search stays quick."""
        return min(15 + self.runs**2 // 200, self.longest)

    def is_rare(self, branch: Branch) -> bool:
        return self.hits[branch] <= self.runs // 10

    def draft(self, sample: Sample) -> Draft:
        return Draft(self.space, sample.source)

    def run(self, source: Case, *, edited: bool = True) -> Sample:
        if self.runs >= self.examples and self.spent >= self.work:
            raise Stop
        sample = self.sample(source, edited=edited)
        self._keep(sample)
        if sample.trial.failed and self.failure is None:
            self.failure = sample
            raise Stop
        return sample

    def sample(self, source: Case, *, edited: bool = True) -> Sample:
        """Run a case, whatever has been spent. An edited one may be refused as bad input."""
        self.runs += 1
        self.tracer.coverage = Coverage()
        trial = Trial(source, None, None)
        if source.instance.problem.horizon > self.longest:
            self.spent += SETUP_COST
            return Sample(source, trial, self.tracer.coverage)
        self.spent += cost(source)
        try:
            if (case := self._finish(source)) is not None:
                trial = self._judge(case)
        except UnsatisfiedAssumption:
            pass
        except TooManyDigits:
            self.longest = max(source.instance.problem.horizon * 3 // 4, 1)
            self.skipped["A run was given up, as its fractions grew too long."] += 1
        except InputError as error:
            if not edited or isinstance(error, SlackError):
                raise
            self.skipped["A case was refused as bad input."] += 1
        return Sample(source, trial, self.tracer.coverage)

    def _keep(self, sample: Sample) -> None:
        for branch, operands in sample.coverage.branches.items():
            self.hits[branch] += 1
            taker = self.takers.get(branch)
            if taker is None or _rank(sample) <= _rank(taker) or self.random.random() < 0.02:
                self.takers[branch] = sample
            closest = self.closest.get(branch)
            if closest is None or operands.distance <= closest.coverage.branches[branch].distance:
                self.closest[branch] = sample


def _rank(sample: Sample) -> tuple[bool, int]:
    """Runs that the claim applies to come first, and then short ones."""
    return sample.trial.slack is None, max(sample.horizon, 5)
