"""The page of an attack, and the plot of the consistency-robustness frontier."""

from pathlib import Path

from matplotlib.figure import Figure

from adversary import Attack, Frontier
from adversary.display import round_table
from reference import Menu, Trace
from wearproof.reports.figures import BLACK, BLUE, GREY, ORANGE, panels
from wearproof.reports.pages import write_page

SHOWN_ROUNDS = 24
PLOTTED_ROUNDS = 2_000
LINEAR_UP_TO = 100


def write_attack(path: Path, found: Attack, policy: str, facts: dict[str, str]) -> None:
    cases = {"The smallest case": found.smallest, "The worst case": found.worst}
    tables = {
        title: round_table(case.trace, SHOWN_ROUNDS, requests=True)
        for title, case in cases.items()
        if case
    }
    figure = _run_figure(found.worst.trace)
    write_page(path, "attack.html", policy=policy, facts=facts, figure=figure, tables=tables)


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


def frontier_figure(found: Frontier, benchmark: str) -> Figure:
    figure, [panel] = panels(height=3.6)
    epsilons = sorted({epsilon for row in found.worst.values() for epsilon in row})
    for (name, row), marker in zip(found.worst.items(), "osd^v", strict=False):
        points = [(float(e), float(case.ratio)) for e, case in row.items() if case.ratio]
        note = "" if len(points) == len(row) else " (infinite where not shown)"
        xs, ys = [x for x, _ in points], [y for _, y in points]
        panel.plot(xs, ys, marker=marker, fillstyle="none", label=f"{name} guard{note}")
    if found.robust.ratio:
        panel.axhline(float(found.robust.ratio), color=GREY, ls="--", label="Algorithm 1 alone")
    if panel.dataLim.ymax > LINEAR_UP_TO:
        panel.set_yscale("log")
    panel.set_xscale("log")
    panel.set_xticks(list(map(float, epsilons)), list(map(str, epsilons)))
    panel.minorticks_off()
    panel.set_xlabel("epsilon (a smaller one keeps closer to the advice)")
    panel.set_ylabel(f"worst {benchmark} OPT / ALG found")
    panel.legend(frameon=False)
    return figure
