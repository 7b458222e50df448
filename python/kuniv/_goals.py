"""What the nearest word must be, from the keywords that say so."""

from collections.abc import Iterable
from typing import NamedTuple

from ._kinds import letters_of
from ._letters import Letters
from ._model import Model
from ._rules import Rules, rules_of
from ._words import Word


class Goal(NamedTuple):
    """The keywords, for the native half to judge."""

    k: int | None
    at_least: bool
    at_most: bool
    free_alphabet: bool
    exactly: bool
    like: bool
    rules: Rules


def goal_of(
    k: int | None,
    at_least: bool,
    at_most: bool,
    model: Model | None,
    require: Iterable[Word] | None,
    forbid: Iterable[Word] | None,
    exactly: bool,
    like: Word | None,
    free_alphabet: bool,
) -> tuple[Goal | int, tuple[Letters, ...]]:
    """The goal and its words."""
    is_index = model is None and require is None and forbid is None and like is None
    if is_index and type(k) is int and not (at_least or at_most or exactly or free_alphabet):
        # The usual goal. For a short word, a Goal would take longer than the answer.
        return k, ()
    rules, words = rules_of(model, require, forbid)
    flags = bool(at_least), bool(at_most), bool(free_alphabet), bool(exactly)
    goal = Goal(k, *flags, like is not None, rules)
    return goal, words if like is None else (*words, letters_of(like))
