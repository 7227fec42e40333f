"""An audit's findings, for the terminal and as JSON."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path

from proofs_check.auditing import Finding
from wearproof.views.terminal import print_table, say

ORIGINS = {"paper": "The paper's own statements", "repair": "Repairs", "ours": "Other claims"}
CLAIM_KEYS = ("id", "origin", "expected", "statement", "place", "hypotheses")
EVIDENCE_KEYS = (
    *("verdict", "kind", "summary", "details", "prose", "cases", "least_slack"),
    *("invariant", "paths", "trusted", "up_to", "rests_on"),
)


def as_json(
    findings: list[Finding], out: Path | None, *, seed: int, thorough: bool
) -> dict[str, object]:
    claims = [_claim_json(finding, out) for finding in findings]
    return {"claims": claims, "seed": seed, "thorough": thorough}


def _claim_json(finding: Finding, out: Path | None) -> dict[str, object]:
    claim, evidence = finding
    paths = [str(out.absolute() / witness.path) for witness in evidence.witnesses] if out else []
    return (
        {key: getattr(claim, key) for key in CLAIM_KEYS}
        | {key: getattr(evidence, key) for key in EVIDENCE_KEYS}
        | {"premises": [asdict(premise) for premise in evidence.premises], "witnesses": paths}
    )


def show(findings: list[Finding], *, in_full: bool) -> None:
    """The table of verdicts; `in_full` puts each claim's statement and evidence before it."""
    for claim, evidence in findings if in_full else ():
        say(f"{claim.id} ({claim.place}): {claim.statement}", wrap=True)
        sections = {
            "Hypotheses": claim.hypotheses,
            f"Evidence ({evidence.kind})": evidence.details,
            "Left to prose": evidence.prose,
            "Faulty step": [claim.fault] if claim.fault else [],
            "Repair": [claim.repair] if claim.repair else [],
        }
        for title, lines in sections.items():
            if lines:
                say(f"{title}:")
            for line in lines:
                say(f"  - {line}", wrap=True)
        say()
    rows = [(claim.id, evidence.verdict, evidence.summary) for claim, evidence in findings]
    print_table(["claim", "verdict", "evidence"], rows, align="lll")
    say()
    for origin, title in ORIGINS.items():
        counts = Counter(e.verdict for claim, e in findings if claim.origin == origin)
        if counts:
            say(f"{title}: {', '.join(f'{n} {verdict}' for verdict, n in counts.items())}.")
    for claim, evidence in (finding for finding in findings if not finding.as_expected):
        say(f"UNEXPECTED: {claim.id} is {evidence.verdict}; we expected {claim.expected}.")
    if not in_full:
        say("Add --claim ID for one claim in full, or --out DIR for the report.")
