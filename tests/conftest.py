import gc
import json
import os
import signal
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from wearproof.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # as the command does
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run `wearproof ARGS...` in this process."""

    def call(*args):
        monkeypatch.setattr(sys, "argv", ["wearproof", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def market_data():
    """The folder of real prices, which holds raw/ and series/."""
    folder = os.environ.get("WEARPROOF_PRICES")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set WEARPROOF_PRICES to the folder of real market data")
    return Path(folder)
