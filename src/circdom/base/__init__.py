"""Errors, limits, argument checks, arithmetic, budgets and the compiled core."""
