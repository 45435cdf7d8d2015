"""The entry points: each reads its arguments, runs, checks and answers."""
