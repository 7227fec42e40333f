import gc
import operator

import pytest

from adversary import workers
from reference import InputError


def test_a_cluster_with_no_workers_is_given_up_on(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "NO_WORKER_SECONDS", 0.1)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=0, processes=False, **options) as cluster,
        workers.workers(scheduler=cluster.scheduler_address) as spread,
        pytest.raises(InputError, match="no workers"),
    ):
        list(spread(abs, [1]))


def test_a_worker_collects_garbage_as_its_parent_does():
    usual = gc.get_threshold()
    gc.set_threshold(12_345)
    try:
        with workers.workers(jobs=2) as spread:
            [thresholds] = spread(operator.call, [gc.get_threshold])
    finally:
        gc.set_threshold(*usual)
    assert thresholds[0] == 12_345
