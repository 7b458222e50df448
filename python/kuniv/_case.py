"""Which spellings are one letter, by the command's rules."""

from typing import Any, Literal, NamedTuple, TypeAlias

from . import _kuniv
from ._letters import Coded, Letters

Case: TypeAlias = Literal["keep", "upper", "fold"]
"""Nothing changes; ASCII letters become capitals, as biologists write them; Unicode folding."""

Unit: TypeAlias = Literal["chars", "bytes", "tokens"]
"""What one letter of a file is. Words, lines and cells are tokens."""


class Scheme(NamedTuple):
    """The rules of one word. It has a `unit` if it was read from a file. If it `is_str`, its
    letters are code points."""

    unit: Unit | None
    case: Case
    is_str: bool = False

    def word(self, spelled: Letters | Coded) -> Letters | Coded:
        """The letters that a word counts as. If none changes, it is the very same object."""
        if not isinstance(spelled, Coded):
            return self.letters(spelled)
        names = _kuniv.canonical(spelled.names, self.unit == "chars", self.case)
        return spelled if names == spelled.names else Coded(names, spelled.codes)

    def letters(self, spelled: Letters) -> Letters:
        """Text that goes with a file is split and composed as the file's own is."""
        is_text = isinstance(spelled, str) and not spelled.isascii() and self.unit == "chars"
        if is_text or (isinstance(spelled, list) and self.unit in ("chars", "tokens")):
            return _kuniv.canonical(spelled, self.unit == "chars", self.case)
        return spelled if self.case == "keep" else self._folded(spelled)

    def _folded(self, letters: Letters) -> Letters:
        changed: Letters
        if isinstance(letters, list):
            changes = self._changes(set(letters), self.is_str)
            return list(map(changes.get, letters, letters)) if changes else letters
        if isinstance(letters, bytes) or letters.isascii():
            changed = letters.upper() if self.case == "upper" else letters.lower()
        else:
            changed = letters.translate(str.maketrans(self._changes(set(letters), True)))
        return letters if changed == letters else changed

    def _changes(self, letters: set[Any], are_code_points: bool) -> dict[Any, Any]:
        """What each letter that changes becomes. A code point cannot become several."""
        texts = [letter for letter in letters if isinstance(letter, str)]
        folded = zip(texts, _kuniv.canonical(texts, are_code_points, self.case), strict=True)
        changes: dict[Any, Any] = {
            old: new for old, new in folded if len(new) == 1 or not are_code_points
        }
        changes |= {old: self._folded(old) for old in letters if isinstance(old, bytes)}
        return {old: new for old, new in changes.items() if new != old}
