"""Compiled loops: Numba's settings, and BLAS and LAPACK from inside them.

Such a loop runs without the interpreter's lock, so threads can work side by side. Loading Numba
takes a third of a second, so only a simulation may import this.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils, types
from numba.extending import get_cython_function_address, intrinsic, register_jitable

ROUTINES = {
    "blas": ("dgemm", "dsymv", "dsyrk", "dtrmm", "dtrsm"),
    "lapack": ("dpotrf", "dsterf", "dsyevr", "dsytrd", "dtrtri"),
}
# Fortran's flags: by index, lower, not transposed, right, transposed, with vectors.
INDEX, L, N, R, T, VECTORS = (np.uint8(ord(flag)) for flag in "ILNRTV")
# Sums may be regrouped, and NaN keeps its meaning.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}}

# For functions that only compiled code calls.
inner = register_jitable(**OPTIONS)

for library, names in ROUTINES.items():
    for name in names:
        binding.add_symbol(
            f"hdcoint_{name}", get_cython_function_address(f"scipy.linalg.cython_{library}", name)
        )


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """For a function that Python calls. It is compiled on its first use, and kept on disk."""
    try:
        return numba.njit(function, nogil=True, cache=True, **OPTIONS)
    except RuntimeError:  # no folder can be written, so each process compiles anew
        return numba.njit(function, nogil=True, **OPTIONS)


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
