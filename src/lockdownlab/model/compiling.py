"""Marks the functions that a compiled solver calls."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Lets compiled code call it. It may make no array, and so need not count references to any."""
    register_jitable(_nrt=False, error_model="numpy")(function)
    return function
