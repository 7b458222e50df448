//! The distance to a goal, and a nearest word that meets it.

use std::mem::take;

use kuniv::Op;
use kuniv_io::question::{Goal, is_out_of_reach};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::error::{exception, in_word};
use crate::goal::Goals;
use crate::input::{Input, Plain};
use crate::letters::Letters;
use crate::memory;
use crate::numbers::{int, int_or_none, long_list};
use crate::options::{How, Method};
use crate::work;

type Object<'py> = Bound<'py, PyAny>;
type List<'py> = Bound<'py, PyList>;

/// The kind of all the edits or of each, their positions, and their letters.
type Script<'py> = (Object<'py>, List<'py>, Object<'py>);

/// The letters that a free alphabet keeps, and the rules of a model that the word breaks.
type Extras<'py> = (Option<Object<'py>>, Option<Vec<String>>);

#[pyfunction]
pub fn distance<'py>(word: Plain<'py>, goal: Object<'_>, how: How<'_>) -> PyResult<Object<'py>> {
    let method = Method::new(&how)?;
    let mut goals = Goals::new(&goal, method.algorithm)?;
    let (mut input, _) = Input::new(&word)?;
    let goal = goals.with_words(take(&mut input.rules))?;
    let size = goals.work(input.size());
    let distance = work::run_on(word.py(), input, size, move |word, context| {
        Ok(goal.distance(&method.solver(word, context)).map_err(exception)?.0)
    })?;
    int(word.py(), &distance)
}

/// Errors count the words from `first_number`.
#[pyfunction]
pub fn distances<'py>(
    words: List<'py>,
    first_number: usize,
    goal: Object<'_>,
    how: How<'_>,
) -> PyResult<List<'py>> {
    let (py, mut method) = (words.py(), Method::new(&how)?);
    let mut goals = Goals::new(&goal, method.algorithm)?;
    let mut inputs = memory::list(words.len())?;
    for (word, number) in words.iter().zip(first_number..) {
        let (mut input, _) =
            Input::new(&word.extract()?).map_err(|error| in_word(py, number, error))?;
        memory::check()?;
        inputs.push((goals.with_words(take(&mut input.rules))?, input));
    }
    let total: usize = inputs.iter().map(|(_, input)| input.size()).sum();
    let size = goals.work(total.max(total.min(work::QUICK) * goals.weight()));
    let distances = work::run(py, size, move |context| {
        let threads = context.threads(method.threads);
        // Threads that have no word of their own help with the others.
        method.threads = Some((threads / inputs.len().max(1)).max(1));
        let one = |((goal, input), at): (&(Goal<u32>, Input), usize)| {
            let word = input.word();
            match goal.distance(&method.solver(&word, context)) {
                Err(error) if is_out_of_reach(&error) => Ok(None),
                found => Ok(Some(found.map_err(|error| (at, exception(error)))?.0)),
            }
        };
        let size = (inputs.len() / threads / 16).clamp(1, 256);
        Ok(kuniv::in_parallel(threads, inputs.chunks(size).enumerate(), |(number, chunk)| {
            chunk.iter().zip(number * size..).map(one).collect::<Result<Vec<_>, _>>()
        }))
    })?;
    let distances = distances.map_err(|(at, error)| in_word(py, first_number + at, error))?;
    long_list(py, distances.iter().flatten().map(|distance| int_or_none(py, distance.as_ref())))
}

/// The word, the CIGAR string, the edits, and what only some goals have.
#[pyfunction]
pub fn nearest<'py>(
    word: Plain<'py>,
    goal: Object<'_>,
    how: How<'_>,
) -> PyResult<(Object<'py>, Object<'py>, Script<'py>, Extras<'py>)> {
    let (py, method) = (word.py(), Method::new(&how)?);
    let mut goals = Goals::new(&goal, method.algorithm)?;
    let (mut input, spelling) = Input::new(&word)?;
    let goal = goals.with_words(take(&mut input.rules))?;
    let spelled = word.spelled.as_ref().map(|word| spelling.read(word)).transpose()?;
    let model = goals.modelled.as_ref().map(|rules| rules.joined().clone());
    let size = goals.work(input.size().saturating_add(goals.k));
    let (found, kept, broken) = work::run_on(py, input, size, move |word, context| {
        let (nearest, kept) = goal.nearest(&method.solver(word, context)).map_err(exception)?;
        let kept = kept.map(|kept| Vec::from_iter(kept.into_iter().copied()));
        let broken = model.map(|model| model.broken(word)).transpose().map_err(exception)?;
        Ok((Found::new(&nearest, spelled.as_ref()), kept, broken))
    })?;
    let Found { letters, cigar, edits } = found;
    let positions = long_list(py, edits.iter().map(|&(_, at, _)| Ok(at)))?;
    let edited = memory::collect(edits.len(), edits.iter().map(|&(.., letter)| letter))?;
    let script = (ops(py, &edits)?, positions, spelling.spell(py, &edited)?);
    let cigar = PyString::from_bytes(py, cigar.as_bytes())?.into_any();
    let kept = kept.map(|kept| spelling.spell(py, &kept)).transpose()?;
    let broken = goals.modelled.zip(broken).map(|(rules, broken)| {
        let names = rules.names(|word| spelling.show(word));
        Vec::from_iter(broken.into_iter().map(|rule| names[rule].clone()))
    });
    Ok((spelling.spell(py, &letters)?, cigar, script, (kept, broken)))
}

/// One name if all edits are of one kind, and else a list of names.
fn ops<'py>(py: Python<'py>, edits: &[(Op, usize, u32)]) -> PyResult<Object<'py>> {
    let first = edits.first().map(|&(op, ..)| op);
    if edits.iter().all(|&(op, ..)| Some(op) == first) {
        return Ok(PyString::intern(py, first.map_or("", Op::name)).into_any());
    }
    let names = edits.iter().map(|(op, ..)| Ok(PyString::intern(py, op.name())));
    Ok(long_list(py, names)?.into_any())
}

/// A nearest word and its edits, apart from the word that they borrow from.
struct Found {
    letters: Vec<u32>,
    cigar: String,
    edits: Vec<(Op, usize, u32)>,
}

impl Found {
    /// Letters that are kept or deleted have the spelling of `spelled`, if there is one.
    fn new(nearest: &kuniv::Nearest<'_, u32>, spelled: Option<&Letters>) -> Self {
        let letters = match spelled {
            Some(spelled) => nearest.apply(spelled.iter(), |&new| new).collect(),
            None => nearest.letters().copied().collect(),
        };
        let mut edits =
            Vec::from_iter(nearest.edits().map(|edit| (edit.op, edit.at, *edit.letter)));
        if let Some(spelled) = spelled {
            let mut old = spelled.iter().enumerate();
            for (_, at, letter) in edits.iter_mut().filter(|(op, ..)| *op == Op::Delete) {
                *letter = old.find(|(place, _)| place == at).map_or(*letter, |(_, old)| old);
            }
        }
        Self { letters, cigar: nearest.cigar(), edits }
    }
}
