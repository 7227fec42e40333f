import pytest

from wearproof.prices.options import PriceOptions
from wearproof.prices.reader import read_prices


@pytest.fixture
def read(tmp_path):
    """Save each text or byte string as a file, and read the files as one series."""

    def call(*contents, **options):
        paths = [tmp_path / f"prices{n}" for n in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_prices(paths, PriceOptions(**options))

    return call
