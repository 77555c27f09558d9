"""Giving freed memory back to the system, so that the next step does not add to it."""

import ctypes
from contextlib import suppress

import pyarrow as pa


def release_memory() -> None:
    """Arrow, NumPy and DuckDB each have an allocator, and none reuses what the others free."""
    pa.default_memory_pool().release_unused()
    # Only glibc has this function, and needs it.
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)
