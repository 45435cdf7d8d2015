"""The ways to find sets and prove bounds. `table` lists them, and `running` runs them."""
