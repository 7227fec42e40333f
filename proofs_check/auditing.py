"""Decides the claims, and whatever they rest on."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from adversary.workers import workers
from proofs_check.claim import Claim, Effort, Evidence, Premise, Verdict
from reference import InputError


class Finding(NamedTuple):
    claim: Claim
    evidence: Evidence

    @property
    def as_expected(self) -> bool:
        """A claim that expects no verdict is expected to hold."""
        verdict, expected = self.evidence.verdict, self.claim.expected
        return verdict.holds if expected is None else verdict is expected


def select(ids: Iterable[str] = ()) -> list[Claim]:
    """The claims with these ids, or all of them."""
    from proofs_check.registry import CLAIMS

    wanted = list(dict.fromkeys(ids)) or list(CLAIMS)
    for name in wanted:
        if name not in CLAIMS:
            raise InputError(f"no claim has the id {name!r}; choose from {', '.join(CLAIMS)}")
    return [CLAIMS[name] for name in wanted]


def audit(
    ids: Iterable[str] = (),
    *,
    seed: int = 0,
    thorough: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Iterator[Finding]:
    """Compute each claim's verdict. `jobs` and `scheduler` change the speed, never the result.

    What a claim rests on is decided too, once, and is reported in its evidence's `premises`.
    """
    chosen, known = select(ids), {claim.id: claim for claim in select()}
    planned = _with_premises([claim.id for claim in chosen], known)
    decide = partial(_decide, Effort(seed=seed, thorough=thorough))
    with workers(jobs=min(jobs, len(planned)), scheduler=scheduler) as spread:
        verdicts = _Verdicts(known, planned, partial(spread, decide))
        for claim in chosen:
            yield Finding(claim, verdicts.settled(claim.id))


def _with_premises(
    names: Iterable[str], known: Mapping[str, Claim], path: tuple[str, ...] = ()
) -> list[str]:
    """The claims, each after those that it says it rests on."""
    ordered: list[str] = []
    for name in names:
        if name not in ordered:
            _check_link(path, name, known)
            ordered += [*_with_premises(known[name].rests_on, known, (*path, name)), name]
    return list(dict.fromkeys(ordered))


def _check_link(path: Sequence[str], name: str, known: Mapping[str, Claim]) -> None:
    """Each claim of `path` rests on the next, and the last on `name`."""
    if name not in known:
        raise InputError(f"{path[-1]} rests on {name!r}, and no claim has that id")
    if name in path:
        cycle = " rests on ".join([*path[path.index(name) :], name])
        raise InputError(f"a claim cannot rest on itself: {cycle}")


class _Verdicts:
    """Runs each check once. One that was not planned runs when a proof turns out to use it."""

    def __init__(
        self,
        known: Mapping[str, Claim],
        planned: Sequence[str],
        decide: Callable[[Sequence[str]], Iterator[Evidence]],
    ) -> None:
        self._known, self._planned, self._decide = known, planned, decide
        self._arriving = zip(planned, decide(planned), strict=True)
        self._checked: dict[str, Evidence] = {}
        self._settled: dict[str, Evidence] = {}

    def settled(self, name: str, path: tuple[str, ...] = ()) -> Evidence:
        """The claim's evidence, in the light of what it rests on."""
        _check_link(path, name, self._known)
        if name not in self._settled:
            own = self._own(name)
            direct = dict.fromkeys((*self._known[name].rests_on, *own.rests_on))
            beneath = {other: self.settled(other, (*path, name)) for other in direct}
            self._settled[name] = _resting(own, beneath)
        return self._settled[name]

    def _own(self, name: str) -> Evidence:
        if name not in self._planned:
            return next(self._decide([name]))
        while name not in self._checked:
            arrived, evidence = next(self._arriving)
            self._checked[arrived] = evidence
        return self._checked[name]


def _resting(evidence: Evidence, beneath: Mapping[str, Evidence]) -> Evidence:
    """A proof stands only if every premise holds."""
    direct = [Premise(id=name, verdict=e.verdict, up_to=e.up_to) for name, e in beneath.items()]
    indirect = [premise for each in beneath.values() for premise in each.premises]
    premises = tuple(dict.fromkeys(direct + indirect))
    evidence = replace(evidence, rests_on=tuple(beneath), premises=premises)
    failed = [f"{p.id}, which is {p.verdict}" for p in premises if not p.verdict.holds]
    if failed and evidence.verdict is Verdict.PROVED:
        summary = f"its proof rests on {', and on '.join(failed)}"
        return replace(evidence, verdict=Verdict.UNKNOWN, summary=summary)
    return evidence


def _decide(effort: Effort, name: str) -> Evidence:
    (claim,) = select([name])
    try:
        return _signed(claim.check(effort), claim.id)
    except Exception as error:  # one broken check must not hide the other verdicts
        summary = f"the check failed: {type(error).__name__}: {error}"
        return Evidence(verdict=Verdict.UNKNOWN, kind="none", summary=summary)


def _signed(evidence: Evidence, name: str) -> Evidence:
    """A ready-made check does not know its claim's id, which its witness needs."""
    witnesses = [w if w.claim else replace(w, claim=name, name=name) for w in evidence.witnesses]
    return replace(evidence, witnesses=tuple(witnesses))
