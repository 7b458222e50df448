"""Exact edit distance to k-subsequence universality.

A word is k-universal when every word of length k over its alphabet is a subsequence of it. The
largest such k is its index.

>>> import kuniv
>>> kuniv.index("bananaban")
2
>>> kuniv.nearest("bananaban", 3).word
'bananabanb'

For a set of words, such as an event log, `coverage` tells which words of length k they hold between
them, and `suite` makes few tests that hold the rest.

A word is a str, bytes, any sequence of hashables, a Biopython Seq, an array or column of NumPy,
pandas, polars, Arrow and the like, or a record from `read`. These options mean the same
everywhere:

alphabet
    The letters, in order, or "dna", "rna" or "protein" (capitals). By default, the word's own,
    sorted. A letter outside it is a blank: it stays in place and completes no arch.
fold_case
    Upper and lower case are one letter. New letters are in lower case, or in capitals under a
    named alphabet.
ops
    The edits that may be used: "edit" (all three), "insert", "delete", "substitute", or "indel"
    (the first two).
at_least, at_most
    A higher, or a lower, index than k will do too.
model
    In place of k: a `Model` of Declare rules or state machines, which says which words are valid.
require, forbid
    In place of k: words that must, and must not, be subsequences. With `exactly`, the required
    words are all the subsequences of their length.
like
    A word whose subsequences up to length k are the target.
free_alphabet
    The index counts over the nearest word's own letters, whichever it keeps.
algorithm
    "auto", or "paper" for the paper's O(nk) algorithms, which give the same distances.
threads
    The most threads to use; by default, one for each core. Answers do not depend on it.
"""

from ._check import Verdict, check
from ._coverage import Contribution, Coverage, Held, contributions, coverage
from ._edits import arches, circular_index, distance, distances, index, nearest, profile, reach
from ._kuniv import VERSION as _VERSION
from ._model import Model
from ._notes import InputWarning
from ._reading import read
from ._record import Record
from ._results import Arches, Circular, Difference, Edit, Nearest, Profile, Reach, Unreachable
from ._simon import absent, compare, count_absent, list_absent, normal_form
from ._suites import Suite, select, suite

__version__ = _VERSION

__all__ = [
    "Arches",
    "Circular",
    "Contribution",
    "Coverage",
    "Difference",
    "Edit",
    "Held",
    "InputWarning",
    "Model",
    "Nearest",
    "Profile",
    "Reach",
    "Record",
    "Suite",
    "Unreachable",
    "Verdict",
    "absent",
    "arches",
    "check",
    "circular_index",
    "compare",
    "contributions",
    "count_absent",
    "coverage",
    "distance",
    "distances",
    "index",
    "list_absent",
    "nearest",
    "normal_form",
    "profile",
    "reach",
    "read",
    "select",
    "suite",
]

# Pickles and tracebacks then use the public names, which never change.
for _name in __all__:
    globals()[_name].__module__ = __name__
