"""What `audit --out` writes: the report, and beside it witnesses, SMT-LIB and a LaTeX table."""

import platform
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from proofs_check.auditing import Finding, select
from proofs_check.witness import Replay, Witness
from reference import Curve, Menu
from wearproof.files import write_witness
from wearproof.outcome import round_table, short
from wearproof.reports.example import example_figure
from wearproof.reports.pages import write_page
from wearproof.reports.witness import witness_figure
from wearproof.storage import write_file

LIBRARIES = ("numpy", "z3-solver", "hypothesis", "cvxpy", "highspy")
SHOWN_ROUNDS = 24


class Exhibit(NamedTuple):
    """A witness as the report shows it."""

    witness: Witness
    replay: Replay
    setup: str
    header: list[str]
    rows: list[list[str]]
    figure: Figure | None


def write_audit(findings: Sequence[Finding], out: Path, *, seed: int, thorough: bool) -> None:
    exhibits: dict[str, list[Exhibit]] = {}
    for claim, evidence in findings:
        for name, script in evidence.smtlib.items():
            write_file(out / "smtlib" / claim.id / f"{name}.smt2", script)
        for witness in evidence.witnesses:
            write_witness(witness, out / witness.path)
        exhibits[claim.id] = [_exhibit(w, claim.replay(w)) for w in evidence.witnesses]
    write_file(out / "verdicts.tex", latex_table(findings))
    write_page(
        out / "report.html",
        "audit.html",
        findings=findings,
        exhibits=exhibits,
        figures=_figures(set(exhibits), seed),
        statements={claim.id: claim.statement for claim in select()},
        seed=seed,
        thorough=thorough,
        versions={"Python": platform.python_version()} | {n: version(n) for n in LIBRARIES},
    )


def _figures(ids: set[str], seed: int) -> dict[str, tuple[Figure, str]]:
    """The figures that belong to a claim and not to a witness, each with its caption."""
    figures = {}
    if "example-1" in ids:
        figures["example-1"] = example_figure(seed), "Example 1 on one sample."
    return figures


def _exhibit(witness: Witness, replay: Replay) -> Exhibit:
    scalars = {key: values[0] for key, values in witness.data.items() if len(values) == 1}
    if replay.trace is None:
        series = {key: values for key, values in witness.data.items() if len(values) > 1}
        header = ["round", *series]
        columns = enumerate(zip(*series.values(), strict=False), 1)
        rows = [[str(number), *map(short, values)] for number, values in columns]
    else:
        instance = replay.trace.instance
        problem, parameters = instance.problem, replay.trace.settings.parameters(instance.problem)
        scalars = {
            "budget": problem.budget,
            **problem.bounds._asdict(),
            **parameters._asdict(),
        } | scalars
        header, rows = round_table(replay.trace, SHOWN_ROUNDS)
        header.insert(1, "request (wear, reward)")
        for row in rows:
            row.insert(1, _points(instance.requests[int(row[0]) - 1]) if row[0].isdigit() else "")
    setup = ", ".join(f"{key} {short(value)}" for key, value in scalars.items())
    return Exhibit(witness, replay, setup, header, rows, witness_figure(replay))


def _points(request: object) -> str:
    points = request.points if isinstance(request, Menu) else ()
    joint = " to " if isinstance(request, Curve) else " or "
    return joint.join(f"({short(wear)}, {short(reward)})" for wear, reward in points)


def latex_table(findings: Sequence[Finding]) -> str:
    """A tabular that needs no package."""
    special = str.maketrans({character: "\\" + character for character in "&%$#_{}"})
    rows = [("Claim", "Place", "Verdict", "Evidence")] + [
        (claim.id, claim.place.split(",")[0].split(";")[0], evidence.verdict, evidence.kind)
        for claim, evidence in findings
    ]
    head, *body = (" & ".join(cell.translate(special) for cell in row) + r" \\" for row in rows)
    lines = [
        r"\begin{tabular}{llll}",
        r"\hline",
        head,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"
