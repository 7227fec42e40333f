import pytest

from wearproof.views.terminal import print_table

ROW = ["some words that may be wrapped", "1234567.891", "-2.34749e-05"]


@pytest.mark.parametrize(("columns", "width"), [(80, 57), (45, 45), (20, 34)])
def test_a_table_wraps_to_the_terminal_but_splits_no_number(capsys, monkeypatch, columns, width):
    monkeypatch.setenv("COLUMNS", str(columns))
    print_table(["about", "multiplier", "slack"], [ROW], align="lrr")
    out = capsys.readouterr().out
    assert set(" ".join(ROW).split()) <= set(out.split())
    assert max(map(len, out.splitlines())) == width
