"""Example 1's figure."""

from matplotlib.figure import Figure

from proofs_check.measure import example
from reference import POLICIES, run
from wearproof.reports.figures import GREY, panels

LABELS = {
    "robust": "Algorithm 1",
    "mirror-descent": "mirror descent",
    "average-of-ratios": "average of ratios (13)",
}


def example_figure(seed: int, mu1: float = example.LOW_START) -> Figure:
    """Reward, wear and multiplier on the seed's first sample."""
    rates = example.draw(example.HORIZON, seed, 1)[:, 0]
    instance, (best, _) = example.instance(rates), example.optima(rates)
    budget, rounds = float(instance.problem.budget), range(1, example.HORIZON + 1)
    figure, (reward, wear, multiplier) = panels(3, height=2.1)
    for name, label in LABELS.items():
        trace = run(instance, POLICIES[name], example.settings(mu1))
        earned = [float(step.earned) for step in trace.steps]
        reward.plot(rounds, earned, label=f"{label}: {earned[-1]:.2f}")
        wear.plot(rounds, [budget - float(step.remaining) for step in trace.steps])
        multiplier.plot(rounds, [float(step.multiplier or 0) for step in trace.steps], lw=0.8)
    reward.axhline(best.value, color=GREY, ls="--", label=f"retiring OPT: {best.value:.2f}")
    wear.axhline(budget, color=GREY, ls="--", label=f"budget: {budget:g}")
    multiplier.axhline(best.multiplier, color=GREY, ls="--", label=f"mu*: {best.multiplier:.3f}")
    reward.set(ylabel="reward so far", title=f"Example 1, seed {seed}, from mu1 = {mu1:g}")
    wear.set(ylabel="wear so far")
    multiplier.set(ylabel="multiplier", xlabel="round")
    for panel in (reward, wear, multiplier):
        panel.legend(loc="lower right", fontsize="small")
    return figure
