"""A backtest in words and figures, for the terminal, JSON and the page alike."""

import textwrap
from dataclasses import asdict

from wearproof.battery.backtest import PolicyResult
from wearproof.battery.backtest_files import Study
from wearproof.views.battery import describe_advice, describe_battery, describe_budget
from wearproof.views.terminal import notify, print_facts, print_json, print_table, say

HEADER = ("policy", "revenue", "share", "of full", "cycles", "price", "retired")
LEGEND = (
    "The shares are of the retiring and of the full-horizon optimum. The price is what the "
    "policy charged for wear on its last day, per MWh drawn from storage."
)


def show_backtest(study: Study, *, as_json: bool) -> None:
    summary = Summary(**vars(study))
    if as_json:
        if study.result.hindsight:
            notify(f"bounds: {summary.setting()['Bounds']}")
        print_json(summary.document())
        return
    print_facts(summary.setting())
    say()
    print_table(HEADER, summary.rows(), align="lrrrrrr")
    say(textwrap.fill(LEGEND, 79) + "\n")
    print_facts(summary.findings())


class Summary(Study):
    @property
    def money(self) -> str:
        return self.currency or "currency units"

    def setting(self) -> dict[str, str]:
        """What was run."""
        result, days = self.result, self.result.days
        source = ", ".join(self.files) or "SYNTHETIC, a made-up market"
        prices = f"{source}: {days[0].date} to {days[-1].date}"
        if incomplete := sum(not day.complete for day in days):
            prices += f"; incomplete days, on which the battery idles: {incomplete:,}"
        floor, cap = result.terms.price_range
        bounds = f"prices from {floor:g} to {cap:g} per MWh"
        if result.hindsight:
            flags = " and ".join("--" + name.replace("_", "-") for name in result.hindsight)
            bounds += (
                f". For want of {flags}, the series' own extremes stand in: "
                "that much of the future is known to the policies"
            )
        return {
            "Prices": prices,
            "Battery": describe_battery(result.battery),
            "Budget": describe_budget(result.battery, len(days)),
            "Bounds": bounds,
            "Advice": describe_advice(self.advice),
        }

    def findings(self) -> dict[str, str]:
        """What came of it, beside the table."""
        result, best = self.result, self.result.optimum
        optimum = (
            f"{best.retiring:z,.2f} {self.money} if the battery may retire early, "
            f"{best.full_horizon:z,.2f} if it must last the full horizon"
        )
        if best.status != "exact":
            optimum += f". Both are attained; the true optima are at most {best.gap:,.2f} higher"
        if result.battery.discount_rate:
            optimum += f". All money is discounted to {result.days[0].date}"
        worth = f"{result.best_wear_price:,.2f} per MWh drawn from storage, in hindsight"
        if not result.best_wear_price:
            worth += ": the budget is more than these prices can use"
        findings = {"Optimum": optimum, "Wear price": worth}
        for name, outcome in result.policies.items():
            if (advised := outcome.advice_revenue) is not None:
                verdict = "at least" if outcome.consistent else "LESS than"
                findings["Guarantee"] = (
                    f"checked: {name} earned {outcome.revenue:,.2f}, {verdict} the advice's "
                    f"{advised:,.2f} divided by {1 + result.terms.epsilon:g}"
                )
        checks = sum(outcome.checks for outcome in result.policies.values())
        failed = "; ".join(result.failures) or "none failed"
        findings["Monitor"] = f"{checks} checks of the runs, step by step: {failed}"
        return findings

    def rows(self) -> list[tuple[str, ...]]:
        """The policies under `HEADER`, the best first."""
        ranked = sorted(self.result.policies.items(), key=lambda item: -item[1].revenue)
        return [
            (
                name,
                _short(outcome.revenue),
                *(_show(share, ".1%") for share in self.result.shares(outcome).values()),
                _short(sum(outcome.cycles)),
                _show(outcome.wear_prices[outcome.days_alive - 1], ",.2f"),
                _show(outcome.retired_on, ""),
            )
            for name, outcome in ranked
        ]

    def document(self) -> dict[str, object]:
        result = self.result
        return {
            "format": 1,
            "days": len(result.days),
            "first_day": result.days[0].date,
            "last_day": result.days[-1].date,
            "incomplete_days": sum(not day.complete for day in result.days),
            "synthetic": not self.files,
            "currency": self.currency,
            "notices": self.notices,
            "battery": asdict(result.battery),
            "wear_budget": result.budget,
            "wear_budget_source": "stated" if result.battery.wear_budget else "lifetime allowance",
            "price_floor": result.terms.price_floor,
            "price_cap": result.terms.price_cap,
            "from_hindsight": result.hindsight,
            "optimum": result.optimum._asdict() | {"wear_price": result.best_wear_price},
            "policies": {name: self._policy(each) for name, each in result.policies.items()},
        }

    def _policy(self, outcome: PolicyResult) -> dict[str, object]:
        document: dict[str, object] = {
            "revenue": outcome.revenue,
            "wear": outcome.wear,
            "days_alive": outcome.days_alive,
            "retired_on": outcome.retired_on,
            "share": self.result.shares(outcome),
            "cycles": sum(outcome.cycles),
            "wear_price": outcome.wear_prices[outcome.days_alive - 1],
            "checks": outcome.checks,
            "violations": [{"claim": v.claim, "round": v.round} for v in outcome.report.violations],
        }
        if outcome.advice_revenue is not None:
            document["guarantee"] = {
                "epsilon": self.result.terms.epsilon,
                "advice_revenue": outcome.advice_revenue,
                "holds": outcome.consistent,
            }
        return document


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.2f}"


def _show(value: object, style: str) -> str:
    return "-" if value is None else format(value, style)
