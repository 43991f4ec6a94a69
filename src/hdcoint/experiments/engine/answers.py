"""What a method says of one draw, and how a shard stores it.

An answer is a mapping with any of stat, pvalue, reject, rank and vectors, and further numbers. It is stored as a line of
JSON, since a user's keys are not known in advance. The vectors are too large for that, so only their angle is kept.
"""

import json
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import scipy

from hdcoint.experiments import Spec

# The only key of the answer for a draw that raised.
ERROR = "failed"
# An error's text is cut to this many characters, by judgement. A replay gives all of it.
LONGEST_ERROR = 200


def failure(error: BaseException) -> Spec:
    """The answer for a draw that raised."""
    one_line = " ".join(f"{type(error).__name__}: {error}".split())
    return {ERROR: one_line[:LONGEST_ERROR]}


def scored(answer: Spec, truth: Callable[[], np.ndarray | None]) -> Spec:
    """Replace the answer's vectors, in place, by their largest principal angle to the true relations.

    There is no angle unless both sides have a vector.
    """
    vectors = answer.pop("vectors", None)
    if vectors is None or not vectors.any():
        return answer
    relations = truth()
    if relations is not None and relations.size:
        angles = scipy.linalg.subspace_angles(vectors, relations)
        answer["angle"] = float(np.degrees(angles.max()))
    return answer


def stored(answers: Iterable[Spec]) -> np.ndarray:
    return np.array([json.dumps(answer, default=np.generic.item).encode() for answer in answers])


def read(rows: np.ndarray) -> list[Spec]:
    return json.loads(b"[" + b",".join(rows) + b"]")


def columns(answers: Sequence[Spec]) -> dict[str, np.ndarray]:
    """Each of the numbers that some answer has. It is NaN in the others."""
    keys = dict.fromkeys(key for answer in answers for key in answer if key != ERROR)
    return {key: np.array([answer.get(key, np.nan) for answer in answers], dtype=float) for key in keys}


def errors(answers: Sequence[Spec]) -> dict[int, str]:
    """The error of each draw that raised."""
    return {draw: answer[ERROR] for draw, answer in enumerate(answers) if ERROR in answer}
