"""Where the solver's arrays lie in memory, which decides much of its speed."""

import itertools
import math
from typing import Any

import numpy as np
from devito.data.allocators import AbstractMemoryAllocator

_LINE_BYTES, _PAGE_BYTES = 64, 4096
# Odd, so that 64 arrays in a row start at 64 different lines of a page.
_STAGGER_LINES = 39


class StaggeredAllocator(AbstractMemoryAllocator):
    """Each array starts at another place in its page.

    Devito starts them all at a page's edge, so the twenty values of one cell compete for one set of
    the cache. NumPy also asks for huge pages, which Devito does not.
    """

    def __init__(self) -> None:
        self._numbers = itertools.count()

    def alloc(self, shape: tuple[int, ...], dtype: Any, padding: Any = 0) -> tuple[Any, tuple[Any]]:
        size = math.prod(shape) * np.dtype(dtype).itemsize
        room = np.empty(size + _PAGE_BYTES, np.uint8)
        start = (
            next(self._numbers) * _STAGGER_LINES * _LINE_BYTES - room.ctypes.data
        ) % _PAGE_BYTES
        return room[start : start + size].view(dtype).reshape(shape), (room,)

    def free(self, *_: Any) -> None:
        """Nothing to do: NumPy frees the memory when the array is no longer used."""
