"""`wearproof audit`."""

import os
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from proofs_check import auditing
from proofs_check.auditing import Finding
from wearproof.commands import policy_flags as flags
from wearproof.files.storage import make_folder
from wearproof.views.terminal import notify, print_json, print_table, progress, say

DEFAULT_JOBS = min(os.cpu_count() or 1, 4)


def audit(
    claim: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this claim, in full. Repeatable.")
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Search longer, measure further, and try cvc5.")
    ] = False,
    seed: flags.Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write report.html, witnesses, SMT-LIB and LaTeX here."),
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, metavar="N", help="Local processes.")] = DEFAULT_JOBS,
    scheduler: flags.Scheduler = None,
    json: flags.Json = False,
) -> None:
    """Decide each of the paper's claims. Exit 1 if a verdict is not the expected one."""
    ids = [each.id for each in auditing.select(claim or ())]
    if out is not None:
        make_folder(out)
    decided = auditing.audit(ids, seed=seed, thorough=thorough, jobs=jobs, scheduler=scheduler)
    findings = list(progress(decided, ids))
    if out is not None:
        from wearproof.reports.audit import write_audit

        write_audit(findings, out, seed=seed, thorough=thorough)
        notify(f"Wrote {out / 'report.html'}")
    if json:
        claims = [_as_json(finding, out) for finding in findings]
        print_json({"claims": claims, "seed": seed, "thorough": thorough})
    else:
        _show(findings, in_full=bool(claim))
    raise typer.Exit(0 if all(finding.as_expected for finding in findings) else 1)


def _as_json(finding: Finding, out: Path | None) -> dict[str, object]:
    claim, evidence = finding
    paths = [str(out.absolute() / witness.path) for witness in evidence.witnesses] if out else []
    keys = ("verdict", "kind", "summary", "details", "prose", "cases", "least_slack")
    return (
        {key: getattr(claim, key) for key in ("id", "expected", "statement", "place", "hypotheses")}
        | {key: getattr(evidence, key) for key in keys}
        | {"witnesses": paths}
    )


def _show(findings: list[Finding], *, in_full: bool) -> None:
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
    counts = Counter(evidence.verdict for _, evidence in findings)
    say("\n" + ", ".join(f"{count} {verdict}" for verdict, count in counts.items()) + ".")
    for claim, evidence in (finding for finding in findings if not finding.as_expected):
        say(f"UNEXPECTED: {claim.id} is {evidence.verdict}; we expected {claim.expected}.")
    if not in_full:
        say("Add --claim ID for one claim in full, or --out DIR for the report.")
