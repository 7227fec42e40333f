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
