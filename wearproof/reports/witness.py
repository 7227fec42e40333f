"""The plot of where a witness breaks its claim."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from proofs_check.witness import Replay
from reference import Number, Trace
from reference.augmented import Blend
from wearproof.reports.figures import RED, panels

MARKED_ROUNDS = 30
Series = Mapping[str, Sequence[Number]]


def witness_figure(replay: Replay) -> Figure | None:
    """What the claim compares, and below it the budgets, from the start to the last round."""
    charts = [replay.series] if replay.series else []
    if replay.trace is not None:
        rewards, budgets = _totals(replay.trace)
        charts = [replay.series or rewards, budgets]
    if not charts:
        return None
    figure, axes = panels(len(charts), height=1.9)
    for panel, chart in zip(axes, charts, strict=True):
        for label, values in chart.items():
            marker = "o" if len(values) <= MARKED_ROUNDS else ""
            panel.plot(list(map(float, values)), marker=marker, ms=4, label=label)
        if replay.round is not None:
            first = panel is axes[0]
            panel.axvline(replay.round, color=RED, ls=":", label="breaks here" if first else None)
        panel.xaxis.set_major_locator(MaxNLocator(integer=True))
        panel.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    axes[-1].set_xlabel("after round")
    return figure


def _totals(trace: Trace) -> tuple[Series, Series]:
    problem = trace.instance.problem
    earned: list[Number] = [0, *(step.earned for step in trace.steps)]
    budgets = {"budget left": [problem.budget, *(step.remaining for step in trace.steps)]}
    notes = [step.note for step in trace.steps if isinstance(step.note, Blend)]
    if not notes:
        return {"reward so far": earned}, budgets
    epsilon = trace.settings.parameters(problem).epsilon
    rewards: Series = {
        "(1+eps) x reward so far": [(1 + epsilon) * reward for reward in earned],
        "the advice's reward": [0, *(note.advice.earned for note in notes)],
        "ROB's reward": [0, *(note.robust.earned for note in notes)],
    }
    advised = [problem.budget, *(note.advice.remaining for note in notes)]
    return rewards, budgets | {"the advice's budget": advised}
