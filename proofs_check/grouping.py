"""An audit's findings, grouped by the result that they are about."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from proofs_check.auditing import Finding
from proofs_check.claim import Claim, Origin, Result, Verdict


class Group(NamedTuple):
    """The findings about one result. A user's claims make results with no title."""

    title: str
    says: str
    main: Finding | None  # None if it was not selected
    repairs: list[Finding]
    supporting: list[Finding]

    @property
    def findings(self) -> list[Finding]:
        return [*([self.main] if self.main else []), *self.repairs, *self.supporting]


def built_in(findings: Sequence[Finding]) -> bool:
    """Whether these are our claims about the paper, and not a user's."""
    from proofs_check.registry import CLAIMS

    return all(CLAIMS.get(claim.id) is claim for claim, _ in findings)


def grouped(findings: Sequence[Finding]) -> list[Group]:
    """Each finding once, in the order of the results."""
    from proofs_check.registry import RESULTS

    claims = [claim for claim, _ in findings]
    results = [*(RESULTS if built_in(findings) else ()), *_by_repair(claims)]
    left = {finding.claim.id: finding for finding in findings}

    def take(wanted: Sequence[Claim]) -> list[Finding]:
        return [left.pop(claim.id) for claim in wanted if claim.id in left]

    groups = []
    for result in results:
        main = next(iter(take([result.main])), None)
        repairs, supporting = take(result.repairs), take(result.supporting)
        groups.append(Group(result.title, result.says, main, repairs, supporting))
    return [group for group in groups if group.findings]


def _by_repair(claims: Sequence[Claim]) -> list[Result]:
    """A result for each claim, with its repair, that one's repair, and so on.

    Those that repair another come last, by when they have been shown beneath it.
    """
    by_id, repairing = {claim.id: claim for claim in claims}, {claim.repair for claim in claims}
    results = []
    for main in sorted(claims, key=lambda claim: claim.id in repairing):
        chain = [main]
        while (repair := by_id.get(chain[-1].repair)) and repair not in chain:
            chain.append(repair)
        results.append(Result(title="", says="", main=main, repairs=tuple(chain[1:])))
    return results


def tally(findings: Sequence[Finding]) -> dict[Origin, dict[Verdict, int]]:
    """How many claims of each origin have each verdict. What does not occur is left out."""
    origins: tuple[Origin, ...] = ("paper", "repair", "ours")
    counts = Counter((claim.origin, evidence.verdict) for claim, evidence in findings)
    rows = {o: {v: counts[o, v] for v in Verdict if counts[o, v]} for o in origins}
    return {origin: row for origin, row in rows.items() if row}
