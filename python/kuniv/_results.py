"""What the functions return and raise. All of it pickles."""

import builtins
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _kuniv, _pictures
from ._letters import Letters

Op: TypeAlias = Literal["insert", "delete", "substitute"]
Ops: TypeAlias = Literal["edit", "indel"] | Op


def _shortened(text: str) -> str:
    return text if len(text) <= 400 else f"{text[:300]} … {text[-60:]}"


class Unreachable(ValueError):
    """No number of the allowed edits reaches the target.

    For a plain k they reach the indexes from `lowest` to `highest`, which is None if there is no
    highest. For any other target these are 0 and None.
    """

    def __init__(self, reason: str, lowest: int, highest: int | None) -> None:
        super().__init__(reason, lowest, highest)
        self.lowest = lowest
        self.highest = highest

    def __str__(self) -> str:
        return str(self.args[0])


class OverflowError(builtins.OverflowError, ValueError):
    """A word or a k past a limit on size. Like all of kuniv's limits, it is a ValueError too."""


class Arches(list[int]):
    """The end of each arch, counted from 0 and exclusive."""

    _head: Letters = ""

    def _repr_html_(self) -> str:
        return _pictures.arches(self._head, self)


class Edit(NamedTuple):
    """One step of an edit script.

    `at` is a position in the input, from 0; an insertion goes before it. `letter` is the new
    letter, or the deleted one.
    """

    op: Op
    at: int
    letter: Any


@dataclass(eq=False, repr=False)
class Nearest:
    """A nearest `word`, its `distance`, and the alignment as `edits` and as a `cigar` string.

    Over a free alphabet, `kept` has the letters that the word keeps. Under a model, `broken` names
    the rules that the input breaks.
    """

    word: Any
    distance: int
    cigar: str
    # The kind of all the edits or of each, their positions, and their letters.
    _script: tuple[Op | list[Op], list[int], Letters]
    _head: Letters
    kept: Any = None
    broken: list[str] | None = None

    @cached_property
    def edits(self) -> list[Edit]:
        """The edits, in order of position."""
        _, positions, letters = self._script
        return list(map(Edit, self._ops(), positions, letters))

    def _ops(self) -> Iterable[Op]:
        ops = self._script[0]
        return ops if isinstance(ops, list) else repeat(ops)

    def __repr__(self) -> str:
        word, cigar = (_shortened(repr(part)) for part in (self.word, self.cigar))
        kept = "" if self.kept is None else f", kept={_shortened(repr(self.kept))}"
        return f"Nearest(word={word}, distance={self.distance}, cigar={cigar}{kept})"

    def __eq__(self, other: object) -> bool:
        # Arrays and columns have no plain equality.
        if not isinstance(other, Nearest):
            return NotImplemented
        return self._script == other._script and list(self.word) == list(other.word)

    def _repr_html_(self) -> str:
        return _pictures.edits(self._head, self._ops(), *self._script[1:])


@dataclass(frozen=True)
class Profile:
    """The `distance` for each `k`; None where k is out of reach. It iterates as such pairs."""

    ops: Ops
    index: int
    k: list[int]
    distance: list[int | None]

    def __iter__(self) -> Iterator[tuple[int, int | None]]:
        return zip(self.k, self.distance, strict=True)

    def __len__(self) -> int:
        return len(self.k)

    def to_numpy(self) -> Any:
        """An array with the columns k and distance: integers, or objects if some do not fit."""
        import numpy

        try:
            return numpy.array([self.k, self.distance], "int64").T
        except (TypeError, builtins.OverflowError):
            return numpy.array([self.k, self.distance], object).T

    def to_pandas(self) -> Any:
        """A DataFrame with the columns k and distance; NA where k is out of reach."""
        import pandas

        table = pandas.DataFrame(self.to_numpy(), columns=["k", "distance"])
        return table.convert_dtypes() if None in self.distance else table

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def _repr_svg_(self) -> str:
        step = len(self) // 400 + 1
        points = [
            (float(k), float(distance))
            for row, (k, distance) in enumerate(self)
            if distance is not None and (row % step == 0 or distance == 0 or k == self.k[-1])
        ]
        return _kuniv.profile_svg(self.ops, self.index, points)


class Reach(NamedTuple):
    """The indexes within a budget of edits: all from `lowest` to `highest`."""

    lowest: int
    highest: int


@dataclass(frozen=True)
class Circular:
    """The highest `index` of any rotation, and the position where such a `rotation` starts."""

    index: int
    rotation: int


@dataclass(frozen=True)
class Difference:
    """Two words have the same subsequences up to length `largest_k`.

    `witness` is a shortest subsequence of only one of them, and `witness_in` says which.
    """

    largest_k: int
    witness: Any
    witness_in: Literal["first", "second"]
