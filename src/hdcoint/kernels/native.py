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
    "blas": ("dgemm", "dsymv", "dsyrk", "dtrmm", "dtrsm"),
    "lapack": ("dpotrf", "dsterf", "dsyevr", "dsytrd", "dtrtri"),
}
# Fortran's flags: by index, lower, not transposed, right, transposed, with vectors.
INDEX, L, N, R, T, VECTORS = (np.uint8(ord(flag)) for flag in "ILNRTV")
# Sums may be regrouped, and NaN keeps its meaning.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}}

# The one error that compiled code raises.
COLLINEAR = "The series are collinear."

# For functions that only compiled code calls.
inner = register_jitable(**OPTIONS)

for library, names in ROUTINES.items():
    for name in names:
        binding.add_symbol(
            f"hdcoint_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name)
        )


class _Announcer(event.Listener):
    """Says once why the first run is slow. Numba tells it of a compilation, and not of a load from the cache."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and (started.data["dispatcher"].__module__ or "").startswith("hdcoint."):
            self.said = True
            print(
                "hdcoint: compiling its loops, which later runs reuse. This takes up to a minute.",
                file=sys.stderr,
            )

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that Python calls. It is compiled on its first use, and kept on disk if that works."""
    plain = compiled = numba.njit(function, nogil=True, **OPTIONS)
    with suppress(RuntimeError):  # no folder can be written, so each process compiles anew
        compiled = numba.njit(function, nogil=True, cache=True, **OPTIONS)

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        nonlocal compiled
        tried = compiled
        try:
            return tried(*arguments, **named)
        except Exception as error:  # a damaged cache fails in as many ways as a pickle can
            if str(error) == COLLINEAR:
                raise
        try:
            tried.recompile()  # this empties the cache
            return tried(*arguments, **named)
        except OSError:
            compiled = plain
            return plain(*arguments, **named)

    return call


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
                if kind.ndim == 1:
                    continue
                # NumPy may give a single row any stride, and BLAS wants at least the row's length.
                value = builder.sdiv(builder.extract_value(array.strides, 0), array.itemsize)
                length = builder.extract_value(array.shape, 1)
                value = builder.select(builder.icmp_signed("<", value, length), length, value)
            if value.type == ir.IntType(64):
                value = builder.trunc(value, ir.IntType(32))
            addresses.append(cgutils.alloca_once_value(builder, value))
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t] * len(addresses))
        routine = cgutils.get_or_insert_function(builder.module, prototype, f"hdcoint_{name.literal_value}")
        builder.call(routine, [builder.bitcast(address, cgutils.voidptr_t) for address in addresses])

    return types.void(name, arguments), emit


fortran: Any = intrinsic(prefer_literal=True)(_fortran)
