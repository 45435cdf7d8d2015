"""The ways in which a question can end without a finished answer."""


class InputError(ValueError):
    """The question is malformed, or past a stated limit."""


class Infeasible(Exception):
    """No set meets the conditions. The message gives the reason."""


class Unknown(Exception):
    """The time or work ran out before the question was settled either way."""
