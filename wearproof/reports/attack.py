"""The page of an attack."""

from pathlib import Path

from matplotlib.figure import Figure

from adversary import Attack
from adversary.display import round_table
from reference import Menu, Trace
from wearproof.reports.figures import BLACK, BLUE, ORANGE, panels
from wearproof.reports.pages import write_page
from wearproof.views.attack import tables

SHOWN_ROUNDS = 24
PLOTTED_ROUNDS = 2_000


def write_attack(path: Path, found: Attack, policy: str, facts: dict[str, str]) -> None:
    """The facts, the run of the worst case, and the tables of its rounds."""
    trace = found.worst.trace
    case = "The worst case" if found.value > 0 else "The nearest miss"
    case = "One draw" if found.estimate else case
    shown = tables(found, SHOWN_ROUNDS) | {case: round_table(trace, SHOWN_ROUNDS, requests=True)}
    figure = _run_figure(trace)
    write_page(
        path, "attack.html", policy=policy, facts=facts, case=case, figure=figure, tables=shown
    )


def _run_figure(trace: Trace) -> Figure:
    count = len(trace.steps)
    shown = sorted({round(k * (count - 1) / PLOTTED_ROUNDS) for k in range(PLOTTED_ROUNDS + 1)})
    rounds, steps = [t + 1 for t in shown], [trace.steps[t] for t in shown]
    menus = [r for r in map(trace.instance.requests.__getitem__, shown) if isinstance(r, Menu)]
    priced = [
        (t, float(s.multiplier))
        for t, s in zip(rounds, steps, strict=True)
        if s.multiplier is not None
    ]
    figure, (rewards, budget, *prices) = panels(3 if priced else 2, height=1.8)
    size = 6 if count <= 50 else 2.5
    best = [float(max(reward for _, reward in menu.points)) for menu in menus]
    rewards.plot(rounds, best, "o", ms=size * 1.4, color=ORANGE, label="most on offer")
    rewards.plot(
        rounds, [float(s.reward) for s in steps], "o", ms=size * 0.8, color=BLUE, label="earned"
    )
    rewards.set_ylabel("reward")
    rewards.legend(ncols=2, loc="lower left", bbox_to_anchor=(0, 1), frameon=False)
    budget.plot(
        [0, *rounds], [float(trace.instance.problem.budget), *(float(s.remaining) for s in steps)]
    )
    budget.set_ylabel("budget left")
    for panel in prices:
        panel.plot(*zip(*priced, strict=True), color=BLACK, lw=1)
        panel.set_ylabel("multiplier")
    figure.axes[-1].set_xlabel("round")
    figure.axes[-1].locator_params(axis="x", integer=True)
    return figure
