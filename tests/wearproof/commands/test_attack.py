import json
from fractions import Fraction as F

import pytest

PROBLEM = ("--horizon=30", "--rho=2", "--wear-min=1", "--wear-max=3", "--reward-max=12")
ATTACK = ("attack", *PROBLEM, "--evaluations=100")


@pytest.mark.parametrize("benchmark", ["retiring", "full-horizon"])
def test_run_and_replay_confirm_a_gap(cli, tmp_path, benchmark):
    out, options = tmp_path / "worst.json", ("--policy=mirror-descent", "--exact", "--json")
    found = cli(*ATTACK, *options, "--factor=4/3", "--benchmark", benchmark, "--out", out).json
    again = cli("run", out, *options).json
    best = F(again["optimum"][benchmark.replace("-", "_")])
    assert F(found["value"]) == best - F(4, 3) * F(again["reward"]) > 0
    assert (found["benchmark"], found["upper_bound"]) == (benchmark, None)
    assert cli("replay", out).status == cli("replay", found["smallest"]["file"]).status == 0


def test_run_confirms_a_loss_of_consistency(cli, tmp_path):
    out = tmp_path / "worst.json"
    options = ("--policy=augmented", "--guard=paper", "--epsilon=1/2", "--exact", "--json")
    found = cli(*ATTACK, *options, "--goal=consistency", "--rate-min=1", "--out", out).json
    again = cli("run", out, *options).json
    assert F(found["value"]) == F(again["advice_reward"]) - F(3, 2) * F(again["reward"]) > 0


def test_an_earlier_smallest_case_is_not_left_behind(cli, tmp_path):
    (tmp_path / "worst.smallest.json").write_text("{}")
    shown = cli(*ATTACK, "--reward-max=0", "--evaluations=1", "--out", tmp_path / "worst.json")
    assert [path.name for path in tmp_path.iterdir()] == ["worst.json"]
    assert "smallest.json" not in shown.out


def test_the_terminal_and_the_page_tell_the_same(cli, tmp_path):
    shown = cli(*ATTACK, "--horizon=2", "--window=2", "--report", tmp_path / "attack.html")
    page = (tmp_path / "attack.html").read_text()
    assert max(map(len, shown.out.splitlines())) <= 80
    for text in ("window 2", "retiring OPT - 1 ALG", "at most one other action"):
        assert text in " ".join(shown.out.split())
        assert text in page


def test_a_users_error_is_named(cli, tmp_path, monkeypatch):
    source = "from reference import Greedy\nclass Mine(Greedy):\n    def learn(self, action): 1 / 0"
    (tmp_path / "dividing.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    outcome = cli(*ATTACK, "--policy=dividing:Mine")
    assert outcome.status == 2
    assert "ZeroDivisionError" in outcome.err
    assert "dividing.py, line 3" in outcome.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--horizon=0"], "at least one round"),
        (["--horizon=1000001"], "the limit is 1,000,000"),
        (["--rho=1/2"], "below wear-min"),
        (["--wear-min=0"], "wear_min is 0"),
        (["--rate-min=13"], "no request fits"),
        (["--seconds=0"], "must be positive"),
        (["--evaluations=0"], "at least 1"),
        (["--jobs=0"], "at least 1"),
        (["--factor=0"], "must be positive"),
        (["--goal=consistency", "--factor=2"], "takes no factor"),
        (["--goal=ratio", "--factor=2"], "takes no factor"),
        (["--min-opt=1"], "goes with the goal ratio"),
        (["--goal=ratio", "--min-opt=361"], "between 0 and 360"),
        (["--draws=1"], "from 2 to"),
        (["--mu1=100"], "above mu_max"),
        (["--out=."], "not a regular file"),
        (["--report=page.txt"], "must end in .html"),
    ],
)
def test_bad_input_is_refused(cli, flags, message):
    outcome = cli(*ATTACK, *flags)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_frontier_has_a_table_a_plot_and_json(cli, tmp_path):
    command = (
        "frontier",
        *PROBLEM,
        "--horizon=4",
        "--guard=sound",
        "--epsilon=1",
        "--evaluations=30",
    )
    assert "infinite" in cli(*command, "--out", tmp_path / "plot.png").out
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    [point] = cli(*command, "--rate-min=1", "--json").json["guards"]["sound"]
    assert point["epsilon"] == 1 < point["ratio"]


RIVALS = "benchmarks.rivals"
KNAPSACK = ("attack", *PROBLEM, "--horizon=8", "--rate-min=1", "--evaluations=12")


def words(outcome):
    return " ".join(outcome.out.split())


@pytest.mark.parametrize(
    ("theirs", "flags"),
    [
        ([f"--policy={RIVALS}:Entropic"], ["--goal=ratio", "--min-opt=10"]),
        ([f"--policy={RIVALS}:RandomThreshold"], ["--seed=3"]),
        ([f"--policy={RIVALS}:RandomThreshold"], ["--draws=5"]),
        ([f"--policy={RIVALS}:RandomThreshold"], ["--draws=5", "--goal=ratio"]),
        ([], ["--goal=regret", "--draws=3"]),
        ([f"--guard={RIVALS}:Half", f"--rob={RIVALS}:Entropic"], ["--policy=augmented"]),
    ],
)
def test_every_witness_replays_until_its_record_is_changed(cli, tmp_path, theirs, flags):
    out = tmp_path / "worst.json"
    assert cli(*KNAPSACK, *theirs, *flags, "--no-bound", "--out", out).status == 0
    assert cli("replay", out, *theirs).status == 0
    witness = json.loads(out.read_text())
    witness["data"]["value" if "value" in witness["data"] else "optimum"] = 1000
    out.write_text(json.dumps(witness))
    assert cli("replay", out, *theirs).status == 1


@pytest.mark.parametrize(
    ("flags", "said", "unsaid"),
    [
        ([f"--policy={RIVALS}:RandomThreshold"], "for one fixed seed", "mu1"),
        ([f"--policy={RIVALS}:RandomThreshold", "--draws=9"], "9 fresh draws", "one fixed seed"),
        (["--policy=hedged"], "outside that guarantee", "guard "),
        (["--policy=hedged", "--requests=concave"], "Searched: concave curves", "outside"),
        (["--policy=greedy", "--factor=99", "--no-bound"], "Worst ratio seen", "Worst found"),
        (["--goal=regret", "--draws=2"], "The distribution:", "Smallest"),
    ],
)
def test_the_output_says_what_the_figure_is(cli, flags, said, unsaid):
    text = words(cli(*KNAPSACK, *flags))
    assert said in text
    assert unsaid not in text


def test_regret_gives_its_distribution_and_interval(cli):
    found = cli(*KNAPSACK, "--goal=regret", "--draws=4", "--requests=menus", "--json").json
    assert sum(each["probability"] for each in found["distribution"]) == pytest.approx(1)
    assert all("menu" in each for each in found["distribution"])
    assert found["interval"][0] <= found["value"] <= found["interval"][1]
    assert (found["draws"], found["requests"]) == (4, "menus")


def test_the_frontier_draws_the_proved_curve(cli, tmp_path):
    flags = ("--horizon=4", "--guard=sound", "--epsilon=1", "--evaluations=9", "--policy=hedged")
    found = cli("frontier", *PROBLEM, *flags, "--json", "--out", tmp_path / "plot.svg").json
    assert found["policies"]["hedged"] == found["proved"] == [{"epsilon": 1, "ratio": 2}]
    assert "outside" in words(cli("frontier", *PROBLEM, *flags, "--requests=menus"))
