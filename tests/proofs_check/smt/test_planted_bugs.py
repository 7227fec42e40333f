"""The proofs are about the code that runs: a slip in reference's source breaks them."""

import inspect
import textwrap
from functools import partial

import pytest

from proofs_check.claim import Effort, Verdict
from proofs_check.registry import CLAIMS
from proofs_check.smt import prove
from proofs_check.smt.consistency import consistency
from proofs_check.smt.multiplier import lemma_1, path_length
from proofs_check.smt.printed_guard import TrimmedGuard, full_range, lemma_2, zero_rate
from proofs_check.smt.responses import example_1, monotone_responses, weak_duality
from proofs_check.smt.theorems import theorem_1, theorem_2
from reference import (
    AverageOfRatios,
    Guard,
    PaperGuard,
    PricingPolicy,
    Robust,
    SoundGuard,
    dual,
    guarantees,
    requests,
    updates,
)
from reference.guards import State
from reference.repairs import bounds as repaired

pytestmark = pytest.mark.adversarial

sound = partial(consistency, SoundGuard)

BUGS = [
    (lemma_1, "dual-update", updates.descend, "point - eta", "point + eta"),
    (lemma_1, "dual-range", updates.correct, "mu_max - rolling", "mu_max + rolling"),
    (lemma_1, "dual-range", Robust.learn, "rolling + self", "rolling - self"),
    (lemma_1, "dual-sum", repaired.certificate, "+ mu_max * path", "- mu_max * path"),
    (path_length, "path-totals", updates.rolling_average, "reward / wear", "wear / reward"),
    (path_length, "path-start", guarantees.rolling_constant, "1 + bounds", "1 - bounds"),
    (monotone_responses, "wear", requests.pays, "multiplier *", "-multiplier *"),
    (weak_duality, "step", requests.score, "reward - mul", "reward + mul"),
    (weak_duality, "start", dual.dual_function, "multiplier * budget", "-multiplier * budget"),
    (theorem_1, "cover", updates.gradient, "pace - action.wear", "action.wear - pace"),
    (theorem_1, "stopping-time", guarantees.stopping_cost, "wear_max", "wear_min"),
    (theorem_2, "cover", PricingPolicy.decide, "respond(self.", "respond(-self."),
    (theorem_2, "cover", guarantees.printed_ratio, "pace - bounds", "pace + bounds"),
    (theorem_2, "ratio", repaired.repaired_ratio, ", 1)", ", 0)"),
    (theorem_2, "stopping-time", repaired.least_cap, "ratio * pace", "2 * ratio * pace"),
    (example_1, "limit", AverageOfRatios.learn, "reward / action.wear", "reward / 2"),
    (lemma_2, "copy", PaperGuard.required_14, "- hi + lo", "+ hi + lo"),
    (sound, "start", SoundGuard.required, "- self.credit", "+ self.credit"),
    (sound, "step", SoundGuard.uncovered, "+ minimum", "- minimum"),
    (sound, "step", SoundGuard.sure_wear, "remaining - lo", "remaining + lo"),
    (sound, "step", Guard.fallback, "advised, blended)", "blended, advised)"),
    (sound, "step", State.after, "earned + ours", "earned - ours"),
    (sound, "17a-greedy", Guard.rich, "wear_max", "wear_min"),
    (sound, "17d-greedy", Guard.endgames, "== 1", "== 2"),
    (sound, "end", Guard.holds, "1 + self", "2 + self"),
    (zero_rate, "17b-entry", PaperGuard.required_16, "+ lead", "- lead"),
    (full_range, "17a-entry", PaperGuard.required_15, "* hi", "* 2 * hi"),
]


@pytest.fixture
def plant(monkeypatch):
    def edit(function, old, new):
        source = textwrap.dedent(inspect.getsource(function))
        assert old in source
        edited = {}
        exec(source.replace(old, new), function.__globals__, edited)
        monkeypatch.setattr(function, "__code__", edited[function.__name__].__code__)

    return edit


def assert_fails(evidence, step):
    assert evidence.verdict is Verdict.UNKNOWN
    assert any(line.startswith(step) and " fails at " in line for line in evidence.details)


def only(proof, step):
    return prove([obligation for obligation in proof() if obligation.name == step], Effort())


@pytest.mark.parametrize(("proof", "step", "function", "old", "new"), BUGS)
def test_a_slip_gives_a_counter_model(plant, proof, step, function, old, new):
    plant(function, old, new)
    assert_fails(only(proof, step), step)


def test_a_changed_sign_in_the_update_undoes_theorem_2(plant):
    plant(updates.descend, "point - eta", "point + eta")
    assert_fails(CLAIMS["theorem-2-repaired"].check(Effort()), "dual-update")


def test_a_changed_sign_in_the_guard_undoes_proposition_1(plant):
    plant(SoundGuard.required, "return self.risk", "return -self.risk")
    assert_fails(CLAIMS["proposition-1-repaired"].check(Effort()), "step")


def test_the_printed_16_does_not_pass_for_the_trimmed_one(monkeypatch):
    monkeypatch.delattr(TrimmedGuard, "required_16")
    assert_fails(only(full_range, "17b-entry"), "17b-entry")
