"""Searching for a case with negative slack, and shrinking it."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from hypothesis import strategies as st

from adversary.fuzz import shrinking
from adversary.fuzz.byte_search import search_bytes
from adversary.fuzz.corpus import Corpus
from adversary.fuzz.finding import Extent, Finding, Tally
from adversary.fuzz.generators import Cases, cases
from adversary.fuzz.guided import Guide
from adversary.fuzz.reach import Reach
from adversary.fuzz.slack import checked, slack_of
from adversary.fuzz.space import Case
from adversary.fuzz.trial import Judge, Trial
from adversary.play.coins import seeded
from reference import InputError, Number, PolicyFactory, Trace

__all__ = ["Finding", "falsify", "search", "search_cases"]

Value = TypeVar("Value")

EXAMPLES = 3000


def search(
    policy: PolicyFactory,
    slack: Callable[[Trace], Number | None],
    strategy: st.SearchStrategy[Case] | None = None,
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    shrink: bool = True,
) -> Finding[Trace]:
    """Look through `examples` exact runs of a policy for one whose `slack` is negative.

    A slack of None means that the claim does not apply. `strategy` is `cases()` by default. The
    failing run, made small if `shrink`, is the result's `witness`. A `seed` fixes the result.
    """

    def judge(case: Case) -> Trial:
        trace = case.run(policy)
        return Trial(case, trace, slack_of(slack, trace))

    found = search_cases(judge, policy, slack, strategy, seed, examples, shrink=shrink)
    assert found.tightest.trace is not None
    witness = found.witness.trace if found.witness else None
    return Finding(found.cases, found.least_slack, found.tightest.trace, witness, found.searched)


def search_cases(
    judge: Judge,
    policy: PolicyFactory,
    claim: Callable[[Trace], Number | None],
    strategy: st.SearchStrategy[Case] | None,
    seed: int,
    examples: int,
    *,
    shrink: bool = True,
    work: int = 0,
    scenarios: int = 0,
    work_after_failure: int = 0,
) -> Finding[Trial]:
    """The code of `policy` and `claim` steers the search, and `judge` runs them.

    A guided search goes on past `examples` until it has spent `work`, counted in rounds, and
    then plays so many of the attack's `scenarios`. After a failure it spends `work_after_failure`
    on lowering the slack.
    """
    _check_examples(examples)
    strategy = cases() if strategy is None else strategy
    if not isinstance(strategy, st.SearchStrategy):
        raise InputError(f"the strategy is {strategy!r}; make one with adversary.cases(...)")
    tally, extent = Tally[Trial](), Extent()

    def counted(case: Case) -> Trial:
        trial = judge(case)
        if tally.add(trial, trial.slack) is not None and trial.trace:
            extent.add(trial.trace)
        return trial

    one_sided: tuple[str, ...] = ()
    if isinstance(strategy, Cases):
        corpus = Corpus(strategy, counted, seed, examples, work)
        guard = (corpus.space.settings or corpus.space).guard
        with seeded(seed), corpus.tracer.watching(Reach([policy, claim, guard]).functions):
            tally.witness = _guided(Guide(corpus, policy), shrink, scenarios, work_after_failure)
        one_sided = corpus.tracer.one_sided()
        extent.remarks += corpus.skipped
    else:
        tossed = st.builds(_with_coins, strategy, st.binary(min_size=4, max_size=4))
        search_bytes(
            tossed, lambda case: counted(case).slack, seed=seed, examples=examples, shrink=shrink
        )
        extent.remarks["Only the strategy's own draws were tried, with no steering."] = 1
    return replace(tally.finding(examples), searched=extent.searched(one_sided))


def _guided(guide: Guide, shrink: bool, scenarios: int, work_after_failure: int) -> Trial | None:
    corpus = guide.corpus
    guide.explore()
    if scenarios and corpus.failure is None:
        guide.play_scenarios(scenarios)
    failure = corpus.failure
    if failure is None:
        return None
    if work_after_failure and failure.trial.fault is None:
        guide.worsen(failure, work_after_failure)
    return (shrinking.shrink(corpus, failure) if shrink else failure).trial


def _with_coins(case: Case, coins: bytes) -> Case:
    instance, settings = case
    return Case(instance, replace(settings, seed=settings.seed or int.from_bytes(coins)))


def falsify(
    strategy: st.SearchStrategy[Value],
    slack: Callable[[Value], Number | None],
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    shrink: bool = True,
) -> Finding[Value]:
    """`search` for the values of any strategy, which need not be runs.

    A slack with no units steers best: a difference of rewards also falls as the rewards do.
    """
    _check_examples(examples)
    tally = Tally[Value]()

    def counted(value: Value) -> Number | None:
        return tally.add(value, checked(slack(value)))

    search_bytes(strategy, counted, seed=seed, examples=examples, shrink=shrink)
    return tally.finding(examples)


def _check_examples(examples: int) -> None:
    if examples < 1:
        raise InputError(f"examples is {examples}; it must be at least 1")
