"""DuckDB's side of the benchmark's table `tables`.

`make LOG CSV PARQUET` writes 20 copies of an XES log, with new ids and shifted times, as one table
in time order. `pairs TABLE` prints how many ordered pairs of activities its cases hold, and the
seconds that the query took, which leave out the start of Python.
"""

import csv
import sys
import time
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

import duckdb  # type: ignore[import-not-found, unused-ignore]

KEYS = ["concept:name", "lifecycle:transition", "time:timestamp"]

COPIES = """
    create table log as
    select trace || '-' || copy as "case", act, life,
        time::timestamptz + to_days(3 * copy::int) as time
    from read_csv($1, all_varchar = true), range(20) copies(copy) order by 4
"""

PAIRS = """
    with spans as (select "case", act, min(time) as first, max(time) as last from '{}' group by all)
    select count(*) from (
        select distinct a.act, b.act from spans a join spans b using ("case")
        where a.first < b.last or (a.first = b.last and a.act <> b.act)
    )
"""


def events(log: str) -> Iterator[list[str]]:
    def values(element: Element) -> dict[str, str]:
        return {child.get("key", ""): child.get("value", "") for child in element}

    for _, trace in iterparse(log):
        if trace.tag.endswith("trace"):
            name = values(trace)[KEYS[0]]
            for event in trace.iterfind("{*}event"):
                yield [name, *map(values(event).__getitem__, KEYS)]
            trace.clear()


def make(log: str, text: str, parquet: str) -> None:
    with open(text, "w", newline="") as file:
        csv.writer(file).writerows([["trace", "act", "life", "time"], *events(log)])
    duckdb.execute(COPIES, [text])
    duckdb.table("log").write_csv(text)
    duckdb.table("log").write_parquet(parquet)


def pairs(table: str) -> None:
    duckdb.execute("set enable_progress_bar = false")
    start = time.perf_counter()
    ((count,),) = duckdb.sql(PAIRS.format(table)).fetchall()
    print(count, time.perf_counter() - start)


if __name__ == "__main__":
    job, *paths = sys.argv[1:]
    if job == "make":
        make(*paths)
    else:
        pairs(*paths)
