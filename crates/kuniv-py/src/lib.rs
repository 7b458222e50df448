//! The native half of the Python package. `python/kuniv` is its only caller, and holds the
//! signatures and the documentation.

mod convert;
mod input;
mod work;

#[pyo3::pymodule]
mod _kuniv {
    use std::ffi::OsString;
    use std::num::NonZero;

    use kuniv::{Error, Natural, Side, Span, Word};
    use pyo3::exceptions::{PyOverflowError, PyValueError};
    use pyo3::prelude::*;
    use pyo3::types::PyList;

    use crate::convert::{self, Goal, Method, int, natural, target};
    use crate::input::{Input, Plain, Spelling};
    use crate::work::{self, Hook};

    type Object<'py> = Bound<'py, PyAny>;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Puts a question to a word. Its answer may have `extra` letters more than the word.
    fn ask<'py, R: Send + 'static>(
        word: &Plain<'py>,
        extra: usize,
        question: impl FnOnce(&Word<u32>, Hook<'_>) -> Result<R, Error> + Send + 'static,
    ) -> PyResult<(R, Spelling<'py>)> {
        let (input, spelling) = Input::new(word)?;
        let size = input.size().saturating_add(extra);
        Ok((work::run(word.0.py(), size, move |hook| question(&input.word(), hook))?, spelling))
    }

    fn owned(letters: Vec<&u32>) -> Vec<u32> {
        letters.into_iter().copied().collect()
    }

    fn saturating(name: &str, number: &Object<'_>) -> PyResult<usize> {
        Ok(natural(name, number)?.to_usize().unwrap_or(usize::MAX))
    }

    fn in_reach(distance: Result<Natural, Error>) -> Result<Option<Natural>, Error> {
        match distance {
            Err(Error::Unreachable(_)) => Ok(None),
            distance => distance.map(Some),
        }
    }

    fn ints<'py>(py: Python<'py>, numbers: &[Option<Natural>]) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        for chunk in numbers.chunks(1 << 16) {
            py.check_signals()?;
            chunk.iter().try_for_each(|number| {
                list.append(number.as_ref().map(|n| int(py, n)).transpose()?)
            })?;
        }
        Ok(list)
    }

    #[pyfunction]
    fn index(word: Plain<'_>) -> PyResult<usize> {
        Ok(ask(&word, 0, |word, _| Ok(word.index()))?.0)
    }

    #[pyfunction]
    fn arches(word: Plain<'_>) -> PyResult<Vec<usize>> {
        Ok(ask(&word, 0, |word, _| Ok(word.arches()))?.0)
    }

    #[pyfunction]
    fn circular_index(word: Plain<'_>) -> PyResult<(usize, usize)> {
        ask(&word, 0, |word, _| word.circular_index()).map(|(best, _)| (best.index, best.rotation))
    }

    #[pyfunction]
    fn distance<'py>(
        word: Plain<'py>,
        goal: Goal<'_>,
        ops: &str,
        algorithm: &str,
    ) -> PyResult<Object<'py>> {
        let (target, method) = (target(&goal)?, Method::new(ops, algorithm)?);
        let (distance, _) =
            ask(&word, 0, move |word, hook| method.solver(word, hook).distance(target))?;
        int(word.0.py(), &distance)
    }

    #[pyfunction]
    fn distances<'py>(
        words: Vec<Plain<'_>>,
        goal: Goal<'py>,
        ops: &str,
        algorithm: &str,
        threads: Option<usize>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, target, method) = (goal.0.py(), target(&goal)?, Method::new(ops, algorithm)?);
        let threads =
            threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get));
        let inputs =
            words.iter().map(|word| Ok(Input::new(word)?.0)).collect::<PyResult<Vec<_>>>()?;
        let distances = work::run(py, inputs.iter().map(Input::size).sum(), move |hook| {
            work::each(&inputs, threads, |input| {
                in_reach(
                    method
                        .solver(&input.word(), hook)
                        .parallel(threads > inputs.len())
                        .distance(target.clone()),
                )
            })
        })?;
        ints(py, &distances)
    }

    /// The word, the CIGAR string, and the edits as their kind, their positions and their letters.
    #[pyfunction]
    fn nearest<'py>(
        word: Plain<'py>,
        goal: Goal<'_>,
        ops: &str,
        algorithm: &str,
    ) -> PyResult<(Object<'py>, String, &'static str, Vec<usize>, Object<'py>)> {
        let (py, target, method) = (word.0.py(), target(&goal)?, Method::new(ops, algorithm)?);
        let ((letters, cigar, op, (at, edited)), spelling) =
            ask(&word, saturating("k", &goal.0)?, move |word, hook| {
                let nearest = method.solver(word, hook).nearest(target)?;
                let op = nearest.edits().next().map_or("", |edit| edit.op.name());
                let edits: (Vec<usize>, Vec<u32>) =
                    nearest.edits().map(|edit| (edit.at, *edit.letter)).unzip();
                Ok((Vec::from_iter(nearest.letters().copied()), nearest.cigar(), op, edits))
            })?;
        Ok((spelling.spell(py, &letters)?, cigar, op, at, spelling.spell(py, &edited)?))
    }

    /// The index, each k, and each distance.
    #[pyfunction]
    fn profile<'py>(
        word: Plain<'py>,
        span: [Option<Object<'_>>; 3],
        ops: &str,
        algorithm: &str,
    ) -> PyResult<(usize, Vec<usize>, Bound<'py, PyList>)> {
        let part = |at: usize, name: &str| {
            let too_large = || {
                PyOverflowError::new_err(format!(
                    "{name} must fit a machine word; distance() takes any k"
                ))
            };
            span[at]
                .as_ref()
                .map(|number| natural(name, number)?.to_usize().ok_or_else(too_large))
                .transpose()
        };
        let (from, to, points) = (part(0, "from_")?, part(1, "to")?, part(2, "points")?);
        if from.zip(to).is_some_and(|(from, to)| from > to) || points == Some(0) {
            return Err(PyValueError::new_err("from_ must be at most to, and points at least 1"));
        }
        let (span, method) =
            (Span::all().from(from).to(to).points(points), Method::new(ops, algorithm)?);
        let ((index, profile), _) = ask(&word, 0, move |word, hook| {
            Ok((word.index(), method.solver(word, hook).profile(span)?))
        })?;
        let (py, rows) = (word.0.py(), profile.iter().size_hint().0);
        // Each row is two Python integers; asking first turns an abort into an exception.
        Vec::<[u8; 128]>::new().try_reserve_exact(rows).map_err(|_| {
            pyo3::exceptions::PyMemoryError::new_err(format!(
                "a profile of {rows} rows does not fit in memory; give points"
            ))
        })?;
        let (ks, distances): (Vec<_>, Vec<_>) = work::run(py, rows, move |_| {
            Ok(profile.iter().map(|(k, distance)| (k, distance.ok())).unzip())
        })?;
        Ok((index, ks, ints(py, &distances)?))
    }

    #[pyfunction]
    fn reach<'py>(
        word: Plain<'py>,
        budget: Object<'_>,
        ops: &str,
        algorithm: &str,
    ) -> PyResult<(usize, Object<'py>)> {
        let (budget, method) = (natural("budget", &budget)?, Method::new(ops, algorithm)?);
        let (reach, _) = ask(&word, 0, move |word, hook| method.solver(word, hook).reach(budget))?;
        Ok((reach.lowest, int(word.0.py(), &reach.highest)?))
    }

    /// The shortest absent subsequences from number `start` up to `end`.
    #[pyfunction]
    fn absent<'py>(word: Plain<'py>, start: usize, end: usize) -> PyResult<Vec<Object<'py>>> {
        let list = move |word: &Word<u32>, _: Hook<'_>| {
            Ok(Vec::from_iter(word.list_absent().take(end).skip(start).map(owned)))
        };
        let (list, spelling) = ask(&word, end, list)?;
        list.iter().map(|absent| spelling.spell(word.0.py(), absent)).collect()
    }

    #[pyfunction]
    fn count_absent(word: Plain<'_>) -> PyResult<Object<'_>> {
        int(word.0.py(), &ask(&word, 0, |word, _| Ok(word.count_absent()))?.0)
    }

    #[pyfunction]
    fn normal_form<'py>(word: Plain<'py>, k: Object<'_>) -> PyResult<Object<'py>> {
        let k = saturating("k", &k)?;
        let (form, spelling) = ask(&word, 0, move |word, _| word.normal_form(k).map(owned))?;
        spelling.spell(word.0.py(), &form)
    }

    /// Both words must be of one type, and lists must have one alphabet.
    #[pyfunction]
    fn compare<'py>(
        first: Plain<'py>,
        second: Plain<'_>,
    ) -> PyResult<Option<(usize, Object<'py>, bool)>> {
        let (second, _) = Input::new(&second)?;
        let (difference, spelling) = ask(&first, second.size(), move |first, _| {
            let second = second.word();
            Ok(first.compare(&second)?.map(|found| {
                (found.largest_k, owned(found.witness), found.witness_in == Side::First)
            }))
        })?;
        difference
            .map(|(k, witness, in_first)| {
                Ok((k, spelling.spell(first.0.py(), &witness)?, in_first))
            })
            .transpose()
    }

    #[pyfunction]
    fn profile_svg(ops: &str, index: usize, points: Vec<(f64, f64)>) -> PyResult<String> {
        kuniv_cli::profile_svg(convert::ops(ops)?, index, points)
            .map_err(|error| PyValueError::new_err(error.to_string()))
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| kuniv_cli::run(arguments))
    }
}
