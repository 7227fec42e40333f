"""What `audit --out` writes: the report, and beside it witnesses, SMT-LIB and a LaTeX table."""

import platform
from collections.abc import Sequence
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

from adversary.display import round_table, show_number, show_request
from adversary.game import Game, compare
from proofs_check.auditing import Finding, select
from proofs_check.witness import Replay, Witness
from reference import Bounds, PaperGuard, Problem, RefinedGuard, SoundGuard
from reference.settings import Parameters
from wearproof.files.storage import write_file
from wearproof.files.writing import write_witness
from wearproof.reports.example import example_figure
from wearproof.reports.guard_map import guard_map
from wearproof.reports.pages import write_page
from wearproof.reports.witness import witness_figure

LIBRARIES = ("numpy", "z3-solver", "hypothesis", "cvxpy", "highspy")
SHOWN_ROUNDS = 22
ROUND_DATA = ("gradients", "comparators", "wears", "rewards")  # a witness has one of each a round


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
    if "proposition-2" in ids:
        game = Game(Problem(16, 8, Bounds(1, 3, 12, 1, 4)), Fraction(1, 2))
        guards = {g.name: compare(game, g) for g in (PaperGuard, SoundGuard, RefinedGuard)}
        figures["proposition-2"] = guard_map(game, guards), "Each guard beside the exact game."
    return figures


def _exhibit(witness: Witness, replay: Replay) -> Exhibit:
    instance, setup = witness.instance, {}
    if instance is not None:
        given = {key: getattr(witness.settings, key) for key in Parameters._fields}
        if witness.policy == "robust" and replay.trace:
            del given["epsilon"]
        setup = {"budget": instance.problem.budget, **instance.problem.bounds._asdict(), **given}
    if replay.trace is None:
        rounds = len(instance.requests) if instance else max(map(len, witness.data.values()))
        columns = {key: witness.data[key] for key in ROUND_DATA if key in witness.data}
        header = ["round", *columns]
        rows = [[str(t + 1), *(show_number(c[t]) for c in columns.values())] for t in range(rounds)]
    else:
        header, rows = round_table(replay.trace, SHOWN_ROUNDS)
    setup |= {key: values[0] for key, values in witness.data.items() if key not in ROUND_DATA}
    if instance is not None:
        header.insert(1, "request (wear, reward)")
        for row in rows:
            row.insert(
                1, show_request(instance.requests[int(row[0]) - 1]) if row[0].isdigit() else ""
            )
    text = ", ".join(
        f"{key} {show_number(value)}" for key, value in setup.items() if value is not None
    )
    return Exhibit(witness, replay, text, header, rows, witness_figure(replay))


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
