"""Decides the claims."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from adversary.workers import workers
from proofs_check.claim import Claim, Effort, Evidence, Verdict
from reference import InputError


class Finding(NamedTuple):
    claim: Claim
    evidence: Evidence

    @property
    def as_expected(self) -> bool:
        return self.evidence.verdict is self.claim.expected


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
    """Compute each claim's verdict. `jobs` and `scheduler` change the speed, never the result."""
    claims = select(ids)
    decide = partial(_decide, Effort(seed=seed, thorough=thorough))
    with workers(jobs=min(jobs, len(claims)), scheduler=scheduler) as spread:
        yield from map(Finding, claims, spread(decide, [claim.id for claim in claims]))


def _decide(effort: Effort, name: str) -> Evidence:
    (claim,) = select([name])
    try:
        return claim.check(effort)
    except Exception as error:  # one broken check must not hide the other verdicts
        summary = f"the check failed: {type(error).__name__}: {error}"
        return Evidence(verdict=Verdict.UNKNOWN, kind="none", summary=summary)
