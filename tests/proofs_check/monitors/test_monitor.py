"""Each check fails on a planted bug, and says when it does not apply or cannot fail."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from proofs_check import monitor
from proofs_check.claim import Effort
from proofs_check.claims import line_5, proposition_1, theorem_1, theorem_2
from proofs_check.measure import families
from proofs_check.monitors import report
from reference import (
    Augmented,
    Curve,
    Greedy,
    Instance,
    Menu,
    Optimum,
    PaperGuard,
    Robust,
    Settings,
    SoundGuard,
    run,
)

pytestmark = pytest.mark.adversarial

MIXED = Instance([Menu([(1, 0), (3, 3)]), Curve([(1, 1), (2, 3), (3, 4)])] * 20, 80, advice=0)
SETTINGS = Settings(mu1=1, eta=F(1, 10), mu_max=2, epsilon=F(1, 2))


def tampered(policy, number, **changes):
    """A good run with one round rewritten."""
    trace = run(MIXED, policy, SETTINGS)
    assert not monitor(trace).violations
    steps = list(trace.steps)
    steps[number - 1] = steps[number - 1]._replace(**changes)
    return monitor(replace(trace, steps=tuple(steps)))


@pytest.mark.parametrize(
    ("check", "policy", "number", "changes"),
    [
        ("budget", Robust, 3, {"wear": F(99)}),
        ("budget", Robust, 3, {"remaining": F(80)}),
        ("budget", Robust, 3, {"earned": F(80)}),
        ("offered", Robust, 2, {"reward": F(7, 2)}),
        ("offered", Greedy, 40, {"wear": F(1)}),
        ("best-response", Robust, 1, {"wear": F(1), "reward": F(0)}),
        ("best-response", Robust, 1, {"multiplier": F(3, 2)}),  # a tie, won by more wear
        ("monotone-responses", Robust, 2, {"multiplier": F(2), "wear": F(3), "reward": F(4)}),
        ("weak-duality", Robust, 2, {"earned": F(999)}),
        ("round-inequality", Greedy, 1, {"wear": F(1), "reward": F(0)}),
        ("multiplier-range", Robust, 5, {"multiplier": F(201, 100)}),
        ("multiplier-range", Robust, 5, {"multiplier": F(-1, 100)}),
        ("rolling-step", Robust, 9, {"reward": F(99)}),
        ("path-length", Robust, 1, {"reward": F(99)}),
        ("guard", Augmented, 4, {"earned": F(0)}),
        ("line-5-maximal", Augmented, 1, {"multiplier": F(9)}),
        ("consistency", Augmented, 40, {"earned": F(0)}),
    ],
)
def test_a_tampered_round_is_reported_there(check, policy, number, changes):
    found = tampered(policy, number, **changes)[check]
    assert (found.status, found.round) == ("violated", number)


class Uphill(Robust):
    def correct(self, slope, rolling):
        return super().correct(-slope, rolling)


def test_a_wrong_sign_breaks_the_dual_inequality_the_certificate_and_both_repairs():
    checks = monitor(
        run(Instance([Menu([(1, 0.5), (3, 1.0)])] * 2000, 3000), Uphill, Settings(mu1=0, eta=0.003))
    )
    for name in ("dual-inequality", "certificate", "theorem-1-repaired"):
        assert checks[name].status == "violated"
        assert checks[name].slack < 0
    rising = monitor(run(families.rising(3000, 1.0), Uphill, Settings(mu1=0, eta=0.01)))
    assert rising["theorem-2-repaired"].status == "violated"


class Impatient(Augmented):
    def decide(self, request, remaining):
        self._endgame = "17a"
        return super().decide(request, remaining)


def test_an_endgame_entered_too_soon_is_reported():
    assert monitor(run(MIXED, Impatient, SETTINGS))["endgame-entry"].round == 1


def test_an_optimum_above_the_dual_function_is_reported():
    assert monitor(run(MIXED, Robust), Optimum(999, 999))["weak-duality"].status == "violated"


class Generous(SoundGuard):
    def credit(self, position):
        return 3 * position.rounds_left * self.epsilon * self.bounds.rate_min


class Tightening(PaperGuard):
    def required_14(self, position):
        return super().required_14(position) + 99 * (position.rounds_left < 39)


def test_an_unsound_guard_is_caught_in_its_endgame():
    witness = proposition_1.THIN_MARKET
    checks = monitor(run(witness.instance, Augmented, replace(witness.settings, guard=Generous)))
    assert {v.check for v in checks.violations} == {"guard", "endgame-17a", "consistency"}


def test_a_guard_that_copying_cannot_keep_breaks_recursive_feasibility():
    checks = monitor(run(MIXED, Augmented, replace(SETTINGS, guard=Tightening)))
    assert (checks["recursive-feasibility"].round, checks["line-5-feasible"].round) == (2, 2)


def test_a_bound_above_the_optimum_is_vacuous_and_unmet_hypotheses_are_named():
    checks = monitor(run(MIXED, Robust, SETTINGS))
    assert checks["theorem-2"].status == "vacuous"
    assert (checks["guard"].status, checks["guard"].reason) == ("not applicable", "not Algorithm 2")
    low = monitor(run(MIXED, Robust, Settings(mu_max=F(1, 2))))
    assert low["theorem-2"].reason == "mu_max is below mu*"
    assert "mu_max is below" in low["theorem-2-repaired"].reason
    assert monitor(run(MIXED, Robust, Settings(window=3)))["path-length"].status == "not applicable"


@pytest.mark.parametrize("currency", [1e-9, 0.01, 1.0, 1e9])
@pytest.mark.parametrize("capacity", [1e-5, 0.1, 1e3])
def test_floats_give_the_exact_answers_in_any_units(currency, capacity):
    cases = [(w.instance, w.settings) for w in (proposition_1.STRANDED, line_5.NO_BLEND)]
    for instance, settings in [*cases, (MIXED, SETTINGS)]:
        price = currency / capacity
        scaled = Instance(
            [type(r)((w * capacity, f * currency) for w, f in r.points) for r in instance.requests],
            instance.problem.budget * capacity,
            advice=[price * advice for advice in instance.advice],
        )
        rescaled = replace(
            settings,
            mu1=settings.mu1 * price,
            mu_max=settings.mu_max * price,
            eta=settings.eta * price / capacity,
        )
        for policy in (Augmented, Robust):
            exact, rough = run(instance, policy, settings), run(scaled, policy, rescaled)
            wears = [step.wear * capacity for step in exact.steps]
            assert [step.wear for step in rough.steps] == pytest.approx(wears, abs=0, rel=1e-6)
            assert [v[:3] for v in monitor(rough).violations] == [
                v[:3] for v in monitor(exact).violations
            ]


@pytest.mark.parametrize(
    "witness", [theorem_2.LOW_CAP, proposition_1.STRANDED], ids=lambda w: w.name
)
def test_screening_a_long_run_finds_the_same_exact_violations(monkeypatch, witness):
    plain = monitor(witness.run())
    monkeypatch.setattr(report, "EXACT_ROUNDS", 1)
    screened = monitor(witness.run())
    assert (plain.screened, screened.screened) == (False, True)
    assert screened.violations == plain.violations != ()


def test_the_currency_is_the_cause_of_the_two_witnesses_about_units_alone():
    claims = theorem_1.PRINTED, theorem_2.PRINTED
    details = [line for claim in claims for line in claim.check(Effort()).details]
    other_causes = {line.split(":")[0] for line in details if "also breaks" in line}
    assert other_causes == {"cap-at-optimum", "retirement", "rich", "low-cap"}
