"""Tables as pyarrow, pandas, polars and openpyxl write them."""

import datetime as dt
import gzip
import io
import random
import uuid
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import kuniv

LOG = {"column": "act", "group": "case", "sort_by": "time", "quiet": True}
START = dt.datetime(1969, 12, 31, 23, 50)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def events():
    """A shuffled log with a gap in each column, and its words."""
    rng = random.Random(2)
    rows = [
        {
            "case": rng.randrange(40),
            "act": rng.choice(["pay", "a, b", 'say "hi"', "<Größe> & 重さ", "007"]),
            "time": START + dt.timedelta(seconds=seconds),
        }
        for seconds in range(1500)
    ]
    words = {}
    for row in rows:
        words.setdefault(str(row["case"]), []).append(row["act"])
    rows += [rows[0] | {name: None} for name in rows[0]]
    rng.shuffle(rows)
    return rows, words


def by_pyarrow(**options):
    return lambda rows, path: pq.write_table(pa.Table.from_pylist(rows), path, **options)


def by_openpyxl(rows, path):
    book = openpyxl.Workbook()
    for row in ["An export"], [], list(rows[0]), *(list(row.values()) for row in rows):
        book.active.append(row)
    book.save(path)


def frame(rows):
    return pd.DataFrame(rows).astype({"act": "category"})


CODECS = "none", "snappy", "gzip", "brotli", "lz4", "zstd"
WRITERS = {f"{codec}.parquet": by_pyarrow(compression=codec) for codec in CODECS} | {
    "groups.parquet": by_pyarrow(row_group_size=700, data_page_size=64, data_page_version="2.0"),
    "plain.parquet": by_pyarrow(use_dictionary=False, version="1.0"),
    "delta.parquet": by_pyarrow(
        use_dictionary=False,
        column_encoding={
            "case": "BYTE_STREAM_SPLIT",
            "act": "DELTA_BYTE_ARRAY",
            "time": "DELTA_BINARY_PACKED",
        },
    ),
    "spark.parquet": by_pyarrow(flavor="spark"),
    "pandas.parquet": lambda rows, path: frame(rows).to_parquet(path),
    "index.parquet": lambda rows, path: frame(rows).set_index("case").to_parquet(path),
    "polars.parquet": lambda rows, path: (
        pl.DataFrame(rows).cast({"act": pl.Categorical}).write_parquet(path)
    ),
    "pandas.xlsx": lambda rows, path: frame(rows).to_excel(path),
    "openpyxl.xlsx": by_openpyxl,
    "pandas.jsonl": lambda rows, path: frame(rows).to_json(
        path, orient="records", lines=True, date_format="iso"
    ),
    "polars.ndjson": lambda rows, path: pl.DataFrame(rows).write_ndjson(path),
    "polars.csv": lambda rows, path: pl.DataFrame(rows).write_csv(path),
}


def words_in(source, **options):
    return {record.id: record.word for record in kuniv.read(source, **LOG | options)}


@pytest.mark.parametrize("name", WRITERS)
def test_every_writer_gives_the_same_words(name, tmp_path):
    rows, words = events()
    WRITERS[name](rows, name)
    data = (tmp_path / name).read_bytes()
    for source in name, io.BytesIO(data), io.BytesIO(gzip.compress(data)):
        assert words_in(source) == words
    assert words_in(name, where={"case": 7}) == {"7": words["7"]}
    with pytest.warns(kuniv.InputWarning, match=r"skipped \(3 in all\)"):
        words_in(name, quiet=False)


def sorted_by(values, kind):
    """The word of a column that is written backwards."""
    letters = list("abcdefgh"[: len(values)])
    table = pa.table({"act": letters[::-1], "time": pa.array(values[::-1], kind)})
    pq.write_table(table, "log.parquet")
    (record,) = kuniv.read("log.parquet", column="act", sort_by="time")
    return record.word, letters


LONDON = ZoneInfo("Europe/London")


@pytest.mark.parametrize(
    ("kind", "rising"),
    [
        (pa.int8(), [-128, -2, 9, 10]),
        (pa.int64(), [-(2**63), 2**63 - 2, 2**63 - 1]),
        (pa.uint32(), [9, 2**31, 2**32 - 1]),
        (pa.uint64(), [9, 2**63, 2**64 - 1]),
        (pa.float16(), [-2.0, 0.5, 1.0, 1.001, 10.0]),
        (pa.float32(), [-1.5, 1e-30, 1.125, 999.0, 1e30]),
        (pa.float64(), [-1e300, 1e-300, 1.125, 999.0, 1e300]),
        (pa.decimal128(9, 3), [Decimal(text) for text in ("-2", "-0.001", "1.125", "999")]),
        (pa.decimal128(38, 2), [Decimal(text) for text in ("-1", "1e30", "9" * 36)]),
        (pa.date32(), [dt.date(1, 1, 1), dt.date(1969, 12, 31), dt.date(9999, 12, 31)]),
        (pa.date64(), [dt.date(2024, 1, 2), dt.date(2024, 2, 1)]),
        (pa.time32("s"), [dt.time(0), dt.time(9, 5), dt.time(10)]),
        (pa.time64("ns"), [0, 1, 10**13]),
        (pa.duration("ms"), [-5, 9, 10**10]),
        (pa.timestamp("s"), [dt.datetime(1600, 1, 1), START, dt.datetime(9999, 12, 31)]),
        (pa.timestamp("ns"), [-1, 0, 1, 17 * 10**17, 17 * 10**17 + 1]),
        (
            pa.timestamp("us", "Europe/London"),
            # The clocks go back between these two.
            [dt.datetime(2024, 10, 27, 1, 50 - 40 * n, tzinfo=LONDON, fold=n) for n in (0, 1)],
        ),
        (pa.large_string(), ["9", "10"]),
        (pa.string_view(), ["13/01/2024", "02/02/2024"]),
    ],
    ids=lambda value: str(value) if isinstance(value, pa.DataType) else "",
)
def test_parquet_sorts_by_what_a_column_means(kind, rising):
    found, letters = sorted_by(rising, kind)
    assert found == letters


@pytest.mark.parametrize(
    ("column", "word"),
    [
        (pa.array([7, None, -7]), ["7", "-7"]),
        (pa.array([7.0, float("nan"), 0.5]), ["7", "0.5"]),
        (pa.array([True, None, False]), ["true", "false"]),
        (pa.array([Decimal("1.50")]), ["1.50"]),
        (pa.array([dt.date(2024, 1, 31)]), ["2024-01-31"]),
        (pa.array([b"pay", b"\xff"]), ["pay", "ff"]),
        (pa.array([7, 9, None, 7]).dictionary_encode(), ["7", "9", "7"]),
    ],
)
def test_typed_letters_are_text(column, word):
    pq.write_table(pa.table({"act": column}), "log.parquet")
    assert next(kuniv.read("log.parquet", column="act", quiet=True)).word == word


def test_nested_columns():
    lists = [["a", "b, c"], [], ["d", None], *([str(n)] * n for n in range(60))]
    rows = [{"event": None, "trace": trace} for trace in lists]
    rows[0]["event"] = {"name": "pay"}
    pl.DataFrame(rows).write_parquet("log.parquet")
    pl.DataFrame(rows).write_ndjson("log.jsonl")
    for name in "log.parquet", "log.jsonl":
        assert next(kuniv.read(name, column="event.name", quiet=True)).word == ["pay"]
        traces = kuniv.read(name, column="trace", split=",", quiet=True)
        assert [trace.word for trace in traces] == [list(filter(None, each)) for each in lists]
    for options in {"column": "trace"}, {"wide": True}:
        with pytest.raises(ValueError, match='"trace" holds lists'):
            next(kuniv.read("log.parquet", **options))


def test_merged_cells_count_in_each_row():
    rows = {"case": [1, 1, 1, 2, 2], "time": [3, 2, 1, 1, 2], "act": list("abcab")}
    pd.DataFrame(rows).set_index(["case", "time"]).to_excel("log.xlsx")
    assert words_in("log.xlsx") == {"1": ["c", "b", "a"], "2": ["a", "b"]}


def test_a_formula_without_a_result_is_refused():
    by_openpyxl([{"act": "pay"}, {"act": '=A4&"!"'}], "log.xlsx")
    with pytest.raises(ValueError, match="row 5: a formula there has no saved result"):
        next(kuniv.read("log.xlsx", column="act", quiet=True))


def test_one_sheet_of_several_is_read():
    with pd.ExcelWriter("book.xlsx") as book:
        for name, letters in ("Hidden", ["x"]), ("May", ["pay", "ask"]), ("June & July", [7, 0.5]):
            pd.DataFrame({"act": letters}).to_excel(book, sheet_name=name, index=False)
        book.sheets["Hidden"].sheet_state = "hidden"
        book.book.active = 1
    with pytest.warns(kuniv.InputWarning, match='only the sheet "May"'):
        assert next(kuniv.read("book.xlsx", column="act")).word == ["pay", "ask"]
    assert next(kuniv.read("book.xlsx", column="act", sheet="June & July")).word == ["7", "0.5"]
    with pytest.raises(ValueError, match='no sheet is named "April"'):
        next(kuniv.read("book.xlsx", column="act", sheet="April"))


@pytest.mark.parametrize("iso_dates", [False, True])
@pytest.mark.parametrize(
    "rising",
    [
        [-1, 1.125, 999, 1e20],
        [dt.date(2024, 1, 2), dt.datetime(2024, 1, 2, 0, 0, 0, 1000), dt.date(2024, 2, 1)],
        [dt.time(0), dt.time(9, 5), dt.time(10)],
        [dt.timedelta(minutes=5), dt.timedelta(hours=9), dt.timedelta(hours=100)],
    ],
    ids=["numbers", "dates", "times of day", "durations"],
)
def test_a_sheet_sorts_by_what_its_cells_mean(rising, iso_dates):
    book, letters = openpyxl.Workbook(iso_dates=iso_dates), list("abcd"[: len(rising)])
    for row in ("act", "time"), *zip(letters[::-1], rising[::-1], strict=True):
        book.active.append(row)
    book.save("log.xlsx")
    assert next(kuniv.read("log.xlsx", column="act", sort_by="time")).word == letters


def test_a_suite_comes_back_from_a_table():
    tests = kuniv.suite(["open", "read", "write", "close"], 2, length=5, effort=100)
    plan = pd.DataFrame(map(pd.Series, tests)).rename(columns=str)
    plan.to_excel("plan.xlsx", header=False, index=False)
    plan.to_csv("plan.csv", header=False, index=False)
    # pandas writes an index like this as one more column.
    plan.set_axis([f"test {n}" for n in plan.index]).to_parquet("plan.parquet")
    for name in "plan.xlsx", "plan.csv", "plan.parquet":
        assert [record.word for record in kuniv.read(name, wide=True)] == tests


@pytest.mark.parametrize("name", ["snappy.parquet", "openpyxl.xlsx"])
def test_a_file_that_is_cut_short_is_refused(name, tmp_path):
    WRITERS[name](events()[0], name)
    with pytest.raises(ValueError, match="damaged or cut short"):
        words_in(io.BytesIO((tmp_path / name).read_bytes()[:-30]))


def cases(source, **keywords):
    return [(record.id, record.word) for record in kuniv.read(source, **keywords)]


def test_lists_of_events_inside_a_row():
    events = [{"act": "b", "t": 2.5}, {"act": "a", "t": 1.25}]
    trace = {"id": 1, "acts": ["b", "a"]}
    pq.write_table(pa.Table.from_pylist([{"trace": trace, "events": events}]), "log")
    assert cases("log", column="trace.acts", split=",") == [("1", ["b", "a"])]
    assert cases("log", column="events.act", group="trace.id", sort_by="events.t") == [
        ("1", ["a", "b"])
    ]
    attributes = pa.array([[("act", "a")]], pa.map_(pa.string(), pa.string()))
    pq.write_table(pa.table({"attrs": attributes}), "log")
    with pytest.raises(ValueError, match="is a map"):
        cases("log", column="attrs.act")


def test_named_indexes_and_uuids():
    pd.DataFrame({"s1": ["a"], "s2": ["b"]}, pd.Index(["T1"], name="test")).to_parquet("tests")
    assert cases("tests", wide=True) == [("1", ["a", "b"])]
    case = uuid.UUID(int=12345 << 90)
    pq.write_table(pa.table({"case": pa.array([case.bytes], pa.uuid()), "act": ["a"]}), "log")
    assert cases("log", column="act", group="case") == [(str(case), ["a"])]


def test_a_dictionary_that_the_writer_gives_up():
    table = pa.table({"act": [f"e{number}" for number in range(5000)]})
    for options in [{"dictionary_pagesize_limit": 100}, {"data_page_version": "2.0"}]:
        pq.write_table(table, "log", data_page_size=100, **options)
        assert cases("log", column="act") == [("log", table["act"].to_pylist())]


def test_a_folder_and_several_columns():
    log = pd.DataFrame({"case": [1, 1], "act": ["ship", "order"], "day": [10, 2]})
    log.to_parquet("parts", partition_cols=["day"])
    joined = [("1", ["order+2", "ship+10"])]
    assert cases("parts", column=["act", "day"], group="case", sort_by=["day"]) == joined
    days = ["parts/day=2", "parts/day=10"]
    with pytest.warns(kuniv.InputWarning, match="--one-table"):
        assert len(cases(days, column="act", group="case")) == 2
    assert cases(days, column="act", group="case", one_table=True) == [("1", ["order", "ship"])]
    assert cases(io.BytesIO(b"s1,s2\na,b\n"), wide=True, skip_rows=1) == [("2", ["a", "b"])]
