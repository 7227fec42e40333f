"""Making a failing case small: fewer rounds, fewer points, and rounder numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from adversary.fuzz import variables
from adversary.fuzz.corpus import Corpus, Sample
from adversary.fuzz.draft import Draft, rounded
from adversary.fuzz.space import Case
from adversary.fuzz.trial import Trial
from reference import Curve, Menu, Number
from reference.model import tightest_bounds

WORK = 25_000
"""The most to spend on shrinking, in rounds."""

Edit = Callable[[Draft], None]


def shrink(corpus: Corpus, failure: Sample) -> Sample:
    """Take each edit that gives a simpler case with the same kind of failure, until none does."""
    best, limit = failure, corpus.spent + WORK
    tried: set[Case] = set()

    def improves(case: Case) -> bool:
        nonlocal best
        if corpus.spent > limit or _size(case) >= _size(best.source) or case in tried:
            return False
        tried.add(case)
        sample = corpus.sample(case)
        if sample.trial.failed and _kind(sample.trial) == _kind(failure.trial):
            best = sample
        return best is sample

    def edited(edit: Edit) -> Case:
        draft = corpus.draft(best)
        edit(draft)
        return draft.case(best.source.settings.seed)

    if not corpus.fixed_seed:
        improves(corpus.draft(best).case(0))
    before = None
    while before is not best:
        before = best
        for edits in (_fewer_rounds, _plainer_requests, _rounder_numbers):
            position = 0
            pending = list(edits(corpus.draft(best), best.trial))
            while position < len(pending) and corpus.spent <= limit:
                if improves(edited(pending[position])):
                    pending = list(edits(corpus.draft(best), best.trial))
                    position = 0 if edits is _fewer_rounds else max(position - 3, 0)
                else:
                    position += 1
    return best


def _kind(trial: Trial) -> tuple[bool, type, bool]:
    return trial.fault is None, type(trial.error), trial.trace is None


def _size(case: Case) -> tuple[int, ...]:
    instance, settings = case
    menus = [r.points for r in instance.requests if isinstance(r, Menu)]
    changes = sum(a != b for a, b in pairwise(menus))
    numbers = [x for points in set(menus) for point in points for x in point]
    numbers += [instance.problem.budget, *instance.problem.bounds, *set(instance.advice or ())]
    numbers += [x for x in vars(settings).values() if isinstance(x, Fraction)]
    return (
        instance.problem.horizon,
        changes,
        sum(map(len, menus)),
        sum(isinstance(request, Curve) for request in instance.requests),
        sum(map(_length, numbers)) + bool(settings.window) + bool(settings.seed),
    )


def _length(number: Number) -> int:
    numerator, denominator = number.as_integer_ratio()
    return numerator.bit_length() + 2 * denominator.bit_length()


def _spans(horizon: int) -> Iterator[range]:
    """Halves, then quarters and so on. A long run has only some of its short spans tried."""
    length = max(horizon // 2, 1)
    while length:
        starts = range(horizon - length, -1, -length)
        for start in starts if len(starts) <= 16 else (*starts[:4], *starts[-4:]):
            yield range(start, start + length)
        length //= 2


def _fewer_rounds(draft: Draft, trial: Trial) -> Iterator[Edit]:
    """With the rounds goes the wear that they took, or their calendar ageing, or no budget."""

    def drop(span: range, wear: Number, draft: Draft) -> None:
        del draft.rounds[span.start : span.stop]
        draft.budget -= wear

    if len(draft.rounds) <= 1:
        return
    steps = trial.trace.steps if trial.trace else ()
    for span in _spans(len(draft.rounds)):
        played = sum(step.wear for step in steps[span.start : span.stop])
        for wear in dict.fromkeys((played, len(span) * draft.bounds.wear_min, 0)):
            yield partial(drop, span, wear)


def _phases(draft: Draft) -> Iterator[range]:
    index = 0
    while index < len(draft.rounds):
        yield draft.phase(index)
        index = draft.phase(index).stop


def _plainer_requests(draft: Draft, trial: Trial) -> Iterator[Edit]:
    def copy(source: int, span: range, draft: Draft) -> None:
        draft.rounds[span.start : span.stop] = [draft.rounds[source]] * len(span)

    horizon = len(draft.rounds)
    for span in (range(horizon), *_spans(horizon)):
        for source in dict.fromkeys((max(span.start - 1, 0), min(span.stop, horizon - 1))):
            yield partial(copy, source, span)
    for span in _phases(draft):
        points = draft.rounds[span.start].request.points
        fewer = [points[:1], points[: len(points) // 2 + 1], points[::2]]
        fewer += [points[:k] + points[k + 1 :] for k in range(1, len(points))]
        for kept in fewer:
            yield partial(Draft.offer, span=span, points=kept)
        yield partial(Draft.offer, span=span, points=points, curve=False)


def _rounder_numbers(draft: Draft, trial: Trial) -> Iterator[Edit]:
    def assign(variable: variables.Variable, value: Number, draft: Draft) -> None:
        variable.assign(draft, value)

    def no_window(draft: Draft) -> None:
        draft.settings = replace(draft.settings, window=None)

    yield no_window
    yield partial(Draft.advise, span=range(len(draft.rounds)), advice=Fraction(0))
    yield partial(Draft.bound, bounds=tightest_bounds(each.request for each in draft.rounds))
    found = [*variables.setting_variables(draft), *variables.problem_variables(draft)]
    for span in _phases(draft):
        found += variables.request_variables(draft, span, widening=False)
    for variable in found:
        value = variable.value
        simpler = [0, 1, value // 2, value // 1, value // 1 + 1, value - 1]
        simpler += [rounded(value, digits) for digits in (1, 2, 3, 5)]
        for each in dict.fromkeys(Fraction(number) for number in simpler):
            if each >= 0 and _length(each) < _length(value):
                yield partial(assign, variable, each)
