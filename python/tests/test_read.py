"""kuniv.read gives what the command gives: results, notes and errors."""

import gzip
import inspect
import io
import json
import os
import pickle
import re
import subprocess
import sys
import tracemalloc
import warnings
from pathlib import Path

import pytest
from Bio import bgzf

import kuniv

FASTA = b">one gene\nacgtNACGT\nTTGA\n>empty\n>two\nGATTACA\n"
LOG = "case,act,time\n1,Pay,2\n2,pay,1\n1,ask,1\n1,,3\n1,Pay,5\n2,Straße,0\n2,STRASSE,2\n".encode()
TEXT = "abAB ba\n\ne\u0301\xe9a\xc9g\u0303ag\u0303\n".encode()
XES = (Path(__file__).parents[2] / "examples" / "orders.xes").read_bytes()
BY_CASE = {"column": "act", "group": "case"}

CASES = [
    ("a.fa", FASTA, {}),
    ("a.fa.gz", gzip.compress(FASTA), {"alphabet": "dna"}),
    ("a.fa", FASTA, {"alphabet": "tgca"}),
    ("a.fa", FASTA, {"keep_case": True, "alphabet": "dna"}),
    ("a.fa", FASTA, {"shared_alphabet": True}),
    ("a.fq", b"@r1\nACGTa\n+\nIIIII\n@r2\nTTG\n+\nIII\n", {}),
    ("a.csv", LOG, {"column": "act"}),
    ("a.csv", LOG, {**BY_CASE, "sort_by": "time", "fold_case": True}),
    ("a.csv", LOG, {**BY_CASE, "alphabet": "ask,Pay"}),
    ("a.csv", LOG, {**BY_CASE, "shared_alphabet": True}),
    ("a.csv", LOG.decode().encode("cp1252"), {**BY_CASE, "encoding": "cp1252"}),
    ("a.csv", LOG, {**BY_CASE, "where": ["time=1", "time=2"]}),
    (
        "a.csv",
        b"act,on\nb,02/01/24\na,01/02/24\n",
        {"column": "act", "sort_by": "on", "time_format": "%m/%d/%y"},
    ),
    ("a.csv", b"pay,ask,pay\nask\n", {"wide": True}),
    ("a.txt", b"pay;ask;pay\nask\n", {"split": ";"}),
    ("a.xes", XES, {}),
    ("a.txt", TEXT, {}),
    ("a.txt", TEXT, {"fold_case": True, "per": "file"}),
    ("a.txt", TEXT, {"alphabet": "ag\u0303"}),
    ("a.txt", TEXT, {"alphabet": "a\xe9"}),
    ("a.txt", TEXT, {"alphabet_file": "letters.txt"}),
    ("a.txt", TEXT, {"letters": "words"}),
    ("a.txt", TEXT, {"letters": "lines"}),
    ("a.txt", TEXT, {"letters": "bytes", "fold_case": True, "alphabet": "a\xe9"}),
    ("a.txt", b"ab\nba\n", {"per": "file"}),
    ("a.bin", b"\x00\xff\n\x00", {"letters": "bytes", "per": "file"}),
    ("a.txt", FASTA, {"format": "text"}),
    ("a.txt", b"", {}),
    # Faults.
    ("a.fa", b">one\nACGT\n>two\nAC1T\n", {}),
    ("a.fa.gz", gzip.compress(FASTA)[:-9], {}),
    ("a.csv", LOG, {"column": "activity"}),
    ("a.txt", b"caf\xe9\n", {}),
    ("a.fa", FASTA, {"letters": "words"}),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("letters.txt").write_text("ba\n")


def command(*arguments, **options):
    """The rows, the notes and the error of a command."""
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        values = value if isinstance(value, list) else [value]
        arguments += tuple(flag if each is True else f"{flag}={each}" for each in values)
    run = subprocess.run(
        [sys.executable, "-m", "kuniv", *arguments, "--json"],
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    # The note that points to another command is not about the input.
    said = [line for line in run.stderr.splitlines() if "kuniv coverage" not in line]
    notes = {line.removeprefix("kuniv: note: ") for line in said if "kuniv: note: " in line}
    error = said[-1].removeprefix("kuniv: ") if run.returncode == 2 else None
    return [json.loads(row) for row in run.stdout.split("\n") if row], notes, error


def reading(source, **options):
    """The records, the notes and the error of kuniv.read."""
    records, error = [], None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", kuniv.InputWarning)
        try:
            for record in kuniv.read(source, **options):
                records += [record]
        except ValueError as fault:
            error = str(fault)
    return records, {str(warning.message) for warning in caught}, error


def as_json(word):
    return word.decode("latin-1") if isinstance(word, bytes) else word


@pytest.mark.parametrize(("name", "data", "options"), CASES)
def test_the_same_as_the_command(name, data, options):
    Path(name).write_bytes(data)
    records, notes, error = reading(name, **options)
    with open(name, "rb") as file:
        assert reading(file, **options) == (records, notes, error)
    records = pickle.loads(pickle.dumps(records))

    rows, *said = command("absent", name, **options)
    assert [notes, error] == said
    if error:
        return
    assert [(row["id"], row["length"], row["index"], row["absent"]) for row in rows] == [
        (record.id, len(record), kuniv.index(record), as_json(kuniv.absent(record)))
        for record in records
    ]
    for k in 0, 2:
        rows = command("nearest", name, f"-k{k}", **options)[0]
        assert kuniv.distances(records, k) == [row["distance"] for row in rows]
        for record, row in zip(records, rows, strict=True):
            if row["distance"] is not None:
                found = kuniv.nearest(record, k)
                assert (as_json(found.word), found.cigar) == (row["word"], row["cigar"])
                assert [
                    (op, at, chr(letter) if isinstance(letter, int) else letter)
                    for op, at, letter in found.edits
                ] == [(edit["op"], edit["at"], edit["letter"]) for edit in row["edits"]]


def test_every_reading_flag_is_a_keyword():
    usage = subprocess.check_output([sys.executable, "-m", "kuniv", "index", "--help"], text=True)
    flags = set(re.findall(r"^ +(?:-\w, )?--([a-z-]+)", usage, re.MULTILINE))
    others = {"word", "circular", "output", "output-format", "json", "help", "version"}
    keywords = {name.replace("_", "-") for name in inspect.signature(kuniv.read).parameters}
    assert flags - others == keywords - {"source"}


def test_several_inputs_are_read_as_one():
    Path("a.txt").write_text("ab\n")
    Path("b.txt").write_text("c\n")
    records = list(kuniv.read([b"a.txt", Path("b.txt")], shared_alphabet=True))
    assert [(each.id, kuniv.absent(each)) for each in records] == [
        ("a.txt:1", "c"),
        ("b.txt:1", "a"),
    ]


def one(data, **options):
    return next(kuniv.read(io.BytesIO(data), quiet=True, **options))


@pytest.mark.parametrize(
    ("record", "word", "alphabet"),
    [
        (one(FASTA, alphabet="dna"), "ACGTNACGTTTGA", "ACGT"),
        (one(LOG, **BY_CASE, alphabet=["Pay", "a, b"]), ["Pay", "ask", "Pay"], ["Pay", "a, b"]),
        (one(LOG, **BY_CASE, fold_case=True), ["pay", "ask", "pay"], None),
        (one("e\u0301\xc9a".encode(), fold_case=True), "\xe9\xe9a", None),
        (one(b"abAb", letters="bytes", alphabet=b"ba"), b"abAb", b"ba"),
    ],
)
def test_a_record_goes_into_every_function(record, word, alphabet):
    assert (record.word, list(record), len(record)) == (word, list(word), len(word))
    assert repr(record) == f"Record(id={record.id!r}, word={word!r})"
    for call, *arguments in [
        (kuniv.arches,),
        (kuniv.circular_index,),
        (kuniv.count_absent,),
        (kuniv.profile,),
        (kuniv.distance, 4),
        (kuniv.reach, 2),
        (kuniv.normal_form, 1),
    ]:
        assert call(record, *arguments) == call(word, *arguments, alphabet=alphabet)
    assert kuniv.compare(record, word[:0]) == kuniv.compare(word, word[:0], alphabet=alphabet)
    assert list(kuniv.list_absent(record)) == list(kuniv.list_absent(word, alphabet=alphabet))
    assert kuniv.compare(record, record) is kuniv.compare(word, record, alphabet=alphabet) is None
    assert "<pre" in kuniv.arches(record)._repr_html_()
    with pytest.raises(TypeError, match="not a Record"):
        kuniv.distances(record, 1)


def test_conditions_may_be_a_dict():
    assert one(LOG, column="act", where={"case": 2, "time": ["0", 1]}).word == ["pay", "Straße"]
    assert one(LOG, column="act", where="time=5").word == ["Pay"]


def test_keywords_come_before_a_records_own_rules():
    assert kuniv.index(one(FASTA, alphabet="dna"), alphabet="at") == 3
    assert kuniv.index(one(b"acgtACGT"), alphabet="dna", fold_case=True) == 2
    assert kuniv.index(one(b"acgtACGT", fold_case=True), alphabet="dna") == 2
    assert kuniv.index(one(b"aBAb", alphabet="AB"), fold_case=True) == 2
    assert kuniv.nearest(one(b"a"), 1, alphabet="ag\u0303").edits == [("insert", 1, "g\u0303")]
    assert kuniv.index(one("\xe9ae\u0301".encode()), alphabet="e\u0301") == 2
    assert kuniv.index(one("g\u0303g\u0303".encode()), alphabet="a") == 0
    with pytest.raises(ValueError, match="fold_case=True"):
        kuniv.index(one(b"acgt"), alphabet="dna")


def test_there_is_no_object_for_each_letter():
    data = b"open close " * 50_000
    tracemalloc.start()
    record = one(data, letters="words")
    assert kuniv.index(record) == 50_000
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 8 * len(record)


@pytest.mark.parametrize("threads", [None, 1, 3])
def test_bgzf_is_the_same_on_any_number_of_threads(threads):
    reads = [f"{number:b}".translate({48: "AC", 49: "GT"}) * 100 for number in range(2000)]
    with bgzf.BgzfWriter("reads.fa.gz", compresslevel=1) as file:
        file.write("".join(f">id\n{read}\n" for read in reads))
    assert [record.word for record in kuniv.read("reads.fa.gz", threads=threads)] == reads


@pytest.mark.parametrize("take", [list, lambda words: kuniv.coverage(words, 1)])
def test_a_note_points_at_the_callers_line(take):
    with pytest.warns(kuniv.InputWarning) as notes:
        take(kuniv.read(io.BytesIO(FASTA), alphabet="dna"))
    assert {note.filename for note in notes} == {__file__}


def test_reading_is_lazy():
    class Endless:
        def read(self, size):
            return b">id\nACGT\n" * (size // 9) or b"\n"

    assert next(kuniv.read(Endless())).word == "ACGT"
    records = kuniv.read("nowhere.fa")
    with pytest.raises(FileNotFoundError, match=r"nowhere\.fa"):
        next(records)


def test_records_before_a_fault_are_given():
    records, _, error = reading(io.BytesIO(b">one\nACGT\n>two\nAC1T\n"))
    assert [record.id for record in records] == ["one"]
    assert error.startswith("stream, line 4")


def test_a_files_own_exception_comes_through():
    class Broken:
        def read(self, size):
            raise ConnectionError("gone")

    with pytest.raises(ConnectionError, match="gone"):
        next(kuniv.read(Broken()))


def test_standard_input_is_read_for_a_dash():
    script = "import kuniv; print(*kuniv.read('-', per='file'))"
    shown = subprocess.check_output([sys.executable, "-c", script], input="ab\n", text=True)
    assert shown == "Record(id='stdin', word='ab')\n"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's file names, which are bytes")
def test_a_name_need_not_be_unicode():
    name = os.fsdecode(b"caf\xe9.txt")
    Path(name).write_text("ab\n")
    assert next(kuniv.read(name)).word == "ab"


@pytest.mark.parametrize(
    ("error", "source", "options"),
    [
        (TypeError, io.StringIO("ab"), {}),
        (TypeError, 7, {}),
        (TypeError, "a.csv", {"column": 2}),
        (TypeError, "a.csv", {"alphabet": [1, 2]}),
        (TypeError, "a.csv", {"where": {"time": []}}),
        (ValueError, "a.csv", {"where": "time"}),
        (ValueError, "a.txt", {"format": "docx"}),
        (ValueError, "a.txt", {"threads": 0}),
        (ValueError, "a.txt", {"encoding": "klingon"}),
        (ValueError, "a.txt", {"fold_case": True, "keep_case": True}),
        (ValueError, "a.txt", {"alphabet": "ab", "shared_alphabet": True}),
    ],
)
def test_mistakes_raise_at_once(error, source, options):
    with pytest.raises(error):
        kuniv.read(source, **options)


def test_the_records_of_a_file_are_not_the_letters_of_a_word():
    for gather in iter, list, tuple:
        with pytest.raises(TypeError, match="loop over them"):
            kuniv.index(gather(kuniv.read(io.BytesIO(b">g\nACGTACGT\n"))))


def test_a_list_is_folded_as_a_file_is():
    tokens = ["ß", "SS", "ẞ", "\u0130", "i\u0307", "\ufb01", "FI", "\u017f", "S", "\u212a", "k"]
    (record,) = kuniv.read(io.BytesIO(" ".join(tokens).encode()), letters="words", fold_case=True)
    assert kuniv.normal_form(tokens, 99, fold_case=True) == record.word
