"""Under an address-space limit, a call gives its answer or raises MemoryError, and all goes on."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's address-space limit")

# Makes the call in a copy of this process, with more and more room, until it has enough.
SCRIPT = """
import io, os, pickle, random, resource, sys, kuniv

N = 1 << 20
dna = random.Random(1).randbytes(N).translate(b"ACGT" * 64).decode()
traces = [random.Random(seed).choices(range(200), k=20) for seed in range(200)]
word = eval(sys.argv[1])
room = 0
while True:
    if not (child := os.fork()):
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + room, resource.RLIM_INFINITY))
        try:
            eval(sys.argv[2])
        except MemoryError:
            resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
            assert kuniv.index("ab" * 5000) == 5000
            os._exit(7)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status != 7:
        sys.exit(status and f"status {status} with {room} bytes of room")
    room += room // 4 + 500_000
"""


@pytest.mark.parametrize(
    ("word", "call"),
    [
        ("dna * 8", "kuniv.index(word)"),
        ("dna + '\\udce9'", "kuniv.index(word)"),
        ("dna * 2 + ''.join(map(chr, range(1000)))", "kuniv.index(word)"),
        ("list(range(N // 8))", "kuniv.absent(word)"),
        ("b'a' * N", "kuniv.arches(word)"),
        ("b'a' * N", "kuniv.absent(word)"),
        ("dna", "list(kuniv.list_absent(word, 15))"),
        ("dna", "kuniv.count_absent(word)"),
        ("dna * 2", "kuniv.circular_index(word)"),
        ("dna", "kuniv.normal_form(word, N)"),
        ("dna", "kuniv.compare(word, word[1:])"),
        ("dna * 4", "kuniv.distance(word, N)"),
        ("dna * 4", "kuniv.distance(word, N, ops='substitute')"),
        ("dna * 2", "kuniv.distance(word, 1000)"),
        ("dna", "kuniv.distance(word, 2, algorithm='paper')"),
        ("'ab'", "kuniv.distance(word, 1 << 8 * N)"),
        ("[dna] * 4", "kuniv.distances(word, 1000)"),
        ("['abc'] * 50_000", "kuniv.distances(word, 2)"),
        ("'ab'", "kuniv.nearest(word, N // 4)"),
        ("dna.lower()", "kuniv.nearest(word, 1000, alphabet='dna', fold_case=True)"),
        ("dna", "kuniv.nearest(word, N // 4, ops='substitute')"),
        ("dna[: N // 4]", "kuniv.profile(word, ops='insert')"),
        ("dna", "kuniv.reach(word, 100)"),
        ("[dna]", "kuniv.coverage(word, 12).missing(5)"),
        ("traces", "pickle.loads(pickle.dumps(kuniv.coverage(word, 4)))"),
        ("kuniv.coverage(traces, 4)", "(word | word).missing(20_000)"),
        ("kuniv.coverage(traces, 2)", "word._repr_svg_()"),
        ("traces[:50]", "pickle.dumps(kuniv.coverage(word, 3, counts=True))"),
        (
            "kuniv.coverage(traces[:50], 3, counts=True)",
            "word.against(word).report(), word.rarest()",
        ),
        ("traces", "kuniv.contributions(word, 4)"),
        ("traces", "kuniv.select(word, 3, effort=10)"),
        ("traces + [trace + trace[:1] for trace in traces]", "kuniv.select(word, 4, effort=10)"),
        ("[[letter] for letter in range(N // 8)]", "kuniv.coverage(word, 1)"),
        ("range(40)", "kuniv.suite(word, 3, distinct=True, effort=10)"),
        ("dna", "kuniv.nearest(word, forbid=['ACGT'])"),
        ("dna[:150]", "kuniv.nearest(word, 4, like=dna[-12:])"),
        ("dna[: N // 4]", "kuniv.nearest(word, N // 8, free_alphabet=True)"),
        ("b'>id\\n' + dna.encode() * 8", "list(kuniv.read(io.BytesIO(word)))"),
        ("b'ab\\n' * 50_000", "list(kuniv.read(io.BytesIO(word)))"),
        ("b'to be ' * 100_000", "kuniv.index(*kuniv.read(io.BytesIO(word), letters='words'))"),
        ("b'a,b\\n' + b'c,d\\n' * 100_000", "list(kuniv.read(io.BytesIO(word), column='a'))"),
    ],
)
def test_no_call_aborts(word, call):
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT, word, call], capture_output=True, text=True, check=False
    )
    assert (run.returncode, run.stderr) == (0, "")
