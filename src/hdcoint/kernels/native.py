"""Compiled loops: Numba's settings, and BLAS and LAPACK from inside them.

Such a loop runs without the interpreter's lock, so threads can work side by side. Loading Numba
takes a third of a second, so only a simulation may import this.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, event, types
from numba.extending import get_cython_function_address, intrinsic, register_jitable

ROUTINES = {
    "blas": ("dgemm", "dsymv", "dsyrk", "dtrsm"),
    "lapack": ("dpotrf", "dsterf", "dsyevr", "dsytrd", "dtrtri"),
}
# The flags of BLAS and LAPACK, under their own letters.
L = np.uint8(ord("L"))  # the lower triangle, or the left side
N = np.uint8(ord("N"))  # not transposed, or not a unit diagonal
R = np.uint8(ord("R"))  # the right side
T = np.uint8(ord("T"))  # transposed
INDEX = np.uint8(ord("I"))  # eigenvalues are chosen by their index
VECTORS = np.uint8(ord("V"))  # eigenvectors are wanted too
# Sums may be regrouped, and NaN keeps its meaning.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}}

# The decorator of a function that only compiled code calls.
inner = register_jitable(**OPTIONS)

for library, names in ROUTINES.items():
    for name in names:
        address = get_cython_function_address(f"scipy.linalg.cython_{library}", name)
        binding.add_symbol(f"hdcoint_{name}", address)


class CollinearError(ValueError):
    """The one error that compiled code raises. It is no LinAlgError, which an experiment would count as a failed draw."""


class _Announcer(event.Listener):
    """Says once why the first run is slow. Numba tells it of a compilation, and not of a load from the cache."""

    said = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].__module__ or ""
        if not self.said and module.startswith("hdcoint."):
            self.said = True
            print(
                "hdcoint: compiling its loops, which later runs reuse. This takes up to a minute.",
                file=sys.stderr,
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """The decorator of a function that Python calls. It compiles on first use, and keeps the code on disk if it can."""
    uncached = numba.njit(function, nogil=True, **OPTIONS)
    compiled = uncached
    with suppress(RuntimeError):  # no folder can be written, so each process compiles anew
        compiled = numba.njit(function, nogil=True, cache=True, **OPTIONS)

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        nonlocal compiled
        tried = compiled  # another thread may replace ``compiled`` meanwhile
        try:
            return tried(*arguments, **named)
        except CollinearError:
            raise
        except Exception:  # a damaged cache fails in as many ways as a pickle can
            pass
        try:
            tried.recompile()  # this empties the cache
            return tried(*arguments, **named)
        except OSError:
            compiled = uncached
            return uncached(*arguments, **named)

    return call


def _scalar_address(builder: Any, value: Any) -> Any:
    """The address of a copy of the value. Fortran's integers have 32 bits."""
    if value.type == ir.IntType(64):
        value = builder.trunc(value, ir.IntType(32))
    return cgutils.alloca_once_value(builder, value)


def _leading_dimension(builder: Any, matrix: Any) -> Any:
    """How many items apart the rows are. NumPy may give a single row any stride, and BLAS wants at least its length."""
    stride = builder.sdiv(builder.extract_value(matrix.strides, 0), matrix.itemsize)
    length = builder.extract_value(matrix.shape, 1)
    too_short = builder.icmp_signed("<", stride, length)
    return builder.select(too_short, length, stride)


def _fortran(typing: Any, name: Any, arguments: Any) -> Any:
    """Call a routine with the address of each argument. A matrix also brings its leading dimension.

    Fortran reads each matrix as its transpose, so our upper triangles are its lower ones.
    """

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        addresses = []
        for kind, value in zip(arguments, cgutils.unpack_tuple(builder, values[1]), strict=True):
            if isinstance(kind, types.Array):
                array = context.make_array(kind)(context, builder, value)
                addresses.append(array.data)
                if kind.ndim > 1:
                    addresses.append(_scalar_address(builder, _leading_dimension(builder, array)))
            else:
                addresses.append(_scalar_address(builder, value))
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t] * len(addresses))
        routine = cgutils.get_or_insert_function(builder.module, prototype, f"hdcoint_{name.literal_value}")
        builder.call(routine, [builder.bitcast(address, cgutils.voidptr_t) for address in addresses])

    return types.void(name, arguments), emit


fortran: Any = intrinsic(prefer_literal=True)(_fortran)
