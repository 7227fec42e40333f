"""The map of where each guard is unsafe, exact or overcautious."""

from collections.abc import Mapping

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from adversary.game import Comparison, Game, Tally
from adversary.game.comparison import sign
from reference import Position
from wearproof.reports.figures import RED, SKY, panels

COLOURS = (RED, "#f0f0f0", SKY)
COLUMNS = 4


def guard_map(game: Game, comparisons: Mapping[str, Comparison]) -> Figure:
    """A row of panels for each named guard, and a column for each of a few n."""
    budget, horizon, (lo, hi, _, rate_min, rate_max) = game.problem
    shown = sorted({-(-horizon * column // COLUMNS) for column in range(1, COLUMNS + 1)})
    budgets = range(int(budget) + 1)
    figure, axes = panels(len(comparisons), len(shown), width=8.0, height=2.2)
    cells = [(name, rounds_left) for name in comparisons for rounds_left in shown]
    for panel, (name, rounds_left) in zip(axes, cells, strict=True):
        signs = [
            [
                sign(comparisons[name].excess[Position(rounds_left, ours, advice)])
                for ours in budgets
            ]
            for advice in budgets
        ]
        panel.imshow(signs, origin="lower", cmap=ListedColormap(COLOURS), vmin=-1, vmax=1)
        panel.set_title(f"{name}, n = {rounds_left}", fontsize=10)
        panel.grid(visible=False)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
        panel.label_outer()
    for panel in axes[:: len(shown)]:
        panel.set_ylabel("advice's budget A")
    for panel in axes[-len(shown) :]:
        panel.set_xlabel("our budget R")
    figure.suptitle(
        f"Guards with n rounds left: wear {lo} to {hi}, rate {rate_min} to {rate_max}, "
        f"epsilon {game.epsilon}{', full range' if game.full_range else ''}",
        wrap=True,
    )
    keys = [Patch(facecolor=colour, edgecolor="grey") for colour in COLOURS]
    figure.legend(keys, Tally._fields, loc="outside lower center", ncols=3, frameon=False)
    return figure
