"""Calls into Linux that Python's own library lacks."""

import ctypes
import os
from functools import cache


def syscall(number: int, *arguments: int | bytes | None) -> int:
    return call("syscall", number, *arguments)


def prctl(option: int, first: int, second: bytes | None = None) -> int:
    return call("prctl", option, first, second, 0, 0)


def call(function: str, *arguments: int | bytes | None) -> int:
    """Call the C library. Bytes go as a pointer, and a failure becomes an OSError."""
    # Variadic functions read whole registers, so a C int would not do.
    words = [ctypes.c_long(word) if isinstance(word, int) else word for word in arguments]
    result: int = getattr(_libc(), function)(*words)
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


@cache
def _libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)
