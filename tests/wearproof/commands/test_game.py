import json

import pytest

from proofs_check.claims.proposition_2 import WITNESSES

SMALL = ("game", "--horizon", 2, "--budget", 4)


def test_json_counts_every_position_for_each_guard(cli):
    outcome = cli(*SMALL, "--json")
    assert (outcome.status, outcome.json["positions"]) == (0, 50)
    assert list(outcome.json["guards"]) == ["paper", "sound", "refined"]
    for counts in outcome.json["guards"].values():
        assert counts["unsafe"] + counts["exact"] + counts["overcautious"] == 50


def test_flags_are_read_exactly(cli):
    flags = ("--rate-min", "0.1", "--rate-max", "1/3", "--epsilon", "0.3", "--json")
    scaled = ("--rate-min", "3", "--rate-max", "10", "--epsilon", "3/10", "--json")
    assert cli(*SMALL, *flags).json == cli(*SMALL, *scaled).json


def test_the_table_is_printed_and_the_map_is_drawn(cli, tmp_path):
    outcome = cli(*SMALL, "--full-range", "--out", tmp_path / "map.svg")
    assert "overcautious" in outcome.out
    assert "refined, n = 2" in (tmp_path / "map.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--wear-max", "2.5"], "wear_max is 5/2"),
        (["--wear-min", "0"], "wear_min is 0"),
        (["--wear-min", "4"], "below wear_min"),
        (["--budget", "-1"], "negative"),
        (["--budget", "1/2"], "whole"),
        (["--horizon", "0"], "at least one round"),
        (["--epsilon", "0"], "positive"),
        (["--epsilon", "nan"], "not a number"),
        (["--rate-min", "5"], "below rate_min"),
        (["--reward-max", "1/2"], "reward_max 1/2"),
        (["--horizon", 10**9], "150,000 positions"),
        (["--budget", "1e20"], "150,000 positions"),
        (["--horizon", 1, "--budget", 300, "--wear-max", 300], "4,000,000 moves"),
        (["--horizon", 100_000, "--budget", 0], "400 digits"),
    ],
)
def test_bad_flags_are_refused(cli, flags, message):
    outcome = cli("game", *flags)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(("budget", "repeat", "status"), [(5, 1, 0), ("9/2", 1, 2), (900, 500, 2)])
def test_run_takes_the_exact_guard_or_refuses(cli, tmp_path, budget, repeat, status):
    requests = [{"menu": [[1, 1], [3, 5]]}, {"menu": [[1, 1]], "repeat": repeat}]
    file = tmp_path / "instance.json"
    file.write_text(json.dumps({"format": 1, "budget": budget, "advice": 0, "requests": requests}))
    outcome = cli("run", file, "--policy", "augmented", "--guard", "exact", "--json")
    assert outcome.status == status
    assert "exact game" in outcome.err if status else outcome.json["reward"] == 6


def test_the_audits_witnesses_replay_from_their_files(cli, tmp_path):
    assert cli("audit", "--claim", "proposition-2", "--out", tmp_path).status == 0
    assert [cli("replay", tmp_path / witness.path).status for witness in WITNESSES] == [0, 0, 0]
