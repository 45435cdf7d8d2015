"""Importing optional dependencies."""

from importlib import import_module
from typing import Any

from circdom.base.errors import InputError


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"this needs {module.partition('.')[0]}, from the extra circdom[{extra}]: "
            f'run pip install ".[{extra}]" in the circdom checkout'
        ) from None
