"""The Pfaffian of a complex skew-symmetric matrix, by Parlett and Reid's elimination with pivoting."""

import numpy as np

from hdcoint.kernels.native import entry, inner


@inner
def _exchange(matrix: np.ndarray, first: int, second: int) -> None:
    """Exchange two rows, and the same two columns, of a matrix of which only the upper triangle is kept."""
    for i in range(first):
        matrix[i, first], matrix[i, second] = matrix[i, second], matrix[i, first]
    # The entries between the two cross the diagonal, and so change their sign.
    for i in range(first + 1, second):
        matrix[first, i], matrix[i, second] = -matrix[i, second], -matrix[first, i]
    matrix[first, second] = -matrix[first, second]
    for j in range(second + 1, len(matrix)):
        matrix[first, j], matrix[second, j] = matrix[second, j], matrix[first, j]


@entry
def pfaffian(matrix: np.ndarray) -> complex:
    """The size must be even. Only the upper triangle is read, and it is overwritten."""
    size = len(matrix)
    product = 1 + 0j
    for top in range(0, size, 2):
        # The row's largest entry becomes the pivot, next to the diagonal.
        row = matrix[top, top + 1 :]
        largest = top + 1 + int(np.argmax(np.abs(row.real) + np.abs(row.imag)))
        if largest != top + 1:
            _exchange(matrix, top + 1, largest)
            product = -product
        pivot = matrix[top, top + 1]
        if pivot == 0:
            return 0j
        product *= pivot

        # What remains is the Schur complement of the pivot's 2 × 2 block.
        upper = matrix[top] / pivot
        lower = matrix[top + 1].copy()
        for i in range(top + 2, size):
            target = matrix[i, i + 1 :]
            upper_rest = upper[i + 1 :]
            lower_rest = lower[i + 1 :]
            for j in range(len(target)):
                target[j] += lower[i] * upper_rest[j] - upper[i] * lower_rest[j]
    return product
