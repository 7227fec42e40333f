"""The plot of the consistency-robustness frontier."""

import math
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from adversary import Frontier
from adversary.attacks.result import REQUEST_CLASSES
from reference import hedged_ratio
from wearproof.reports.figures import BLACK, GREY, panels

LINEAR_UP_TO = 100


def frontier_figure(found: Frontier, benchmark: str) -> Figure:
    """The attained ratios against epsilon. An infinite one is a triangle on the top edge."""
    figure, [panel] = panels(height=4)
    rows = {**found.policies, **{f"Algorithm 2, {n} guard": row for n, row in found.worst.items()}}
    epsilons = sorted({epsilon for row in rows.values() for epsilon in row})
    if found.proved and math.inf not in found.proved.values():
        between = np.geomspace(float(epsilons[0]) / 1.2, float(epsilons[-1]) * 1.2, 200).tolist()
        problem = found.robust.instance.problem.convert(float)
        curve = [float(hedged_ratio(problem, epsilon)) for epsilon in between]
        panel.plot(between, curve, color=BLACK, lw=1, label="proved for hedged")
    for (name, row), marker in zip(rows.items(), cycle("osdvPX"), strict=False):
        finite = {float(e): float(case.ratio) for e, case in row.items() if case.ratio}
        infinite = [float(e) for e, case in row.items() if case.benchmark and not case.reward]
        style = "none" if found.proved and name == "hedged" else "-"
        label = f"{name} (\N{BLACK UP-POINTING TRIANGLE} infinite)" if infinite else name
        [line] = panel.plot(
            list(finite),
            list(finite.values()),
            marker=marker,
            ls=style,
            fillstyle="none",
            label=label,
        )
        edge = panel.get_xaxis_transform()
        panel.plot(
            infinite,
            [1] * len(infinite),
            "^",
            color=line.get_color(),
            transform=edge,
            clip_on=False,
        )
    if found.robust.ratio:
        panel.axhline(float(found.robust.ratio), color=GREY, ls="--", label="Algorithm 1 alone")
    if panel.dataLim.ymax > LINEAR_UP_TO:
        panel.set_yscale("log")
    panel.set_xscale("log")
    panel.set_xticks(list(map(float, epsilons)), list(map(str, epsilons)))
    panel.minorticks_off()
    panel.set_title(f"On {REQUEST_CLASSES[found.requests]}", loc="left", pad=10)
    panel.set_xlabel("epsilon (a smaller one keeps closer to the advice)")
    panel.set_ylabel(f"worst {benchmark} OPT / ALG found")
    panel.legend(frameon=False)
    return figure
