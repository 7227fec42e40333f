"""A battery on real prices. Start at `description.Battery` and `backtest.backtest`."""
