"""Solving many graphs: in parallel, written as they finish, and resumable."""
