//! A thread for native work, which the caller can leave behind after Ctrl-C or a lack of memory.
//!
//! The worker never runs Python code. For what only the interpreter can give, such as the next
//! words of an iterator, it asks the caller's thread, and the two take turns.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;

use kuniv_io::memory::guest::{self, Watch};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::error::from_memory;
use crate::signals::{PATIENCE, Signals};

/// Why it is the caller's turn.
pub enum Turn<Question, Outcome> {
    Asks(Question),
    Ends(Outcome),
}

/// The worker's end of the line to the caller.
pub struct Caller<Question, Answer> {
    pub signals: Arc<Signals>,
    tell: Box<dyn Fn(Question) -> bool + Send + Sync>,
    answers: Mutex<Receiver<Answer>>,
}

impl<Question, Answer> Caller<Question, Answer> {
    /// There is no answer if the caller has left.
    pub fn ask(&self, question: Question) -> Option<Answer> {
        let answers = self.answers.lock().ok()?;
        guest::during_hosts_turn(|| (self.tell)(question).then(|| answers.recv().ok())?)
    }
}

/// The caller's end. Dropping it tells the work to stop.
pub struct Worker<Question, Answer, Outcome> {
    signals: Arc<Signals>,
    turns: Receiver<thread::Result<Turn<Question, Outcome>>>,
    answers: Sender<Answer>,
    watch: Watch,
}

impl<Question, Answer, Outcome> Worker<Question, Answer, Outcome>
where
    Question: Send + 'static,
    Answer: Send + 'static,
    Outcome: Send + 'static,
{
    pub fn start(
        work: impl FnOnce(Caller<Question, Answer>) -> Outcome + Send + 'static,
    ) -> PyResult<Self> {
        let watch = Watch::for_new_worker().map_err(from_memory)?;
        let signals = Arc::new(Signals::default());
        let ((asking, turns), (answers, heard)) = (mpsc::channel(), mpsc::channel());
        let ending = asking.clone();
        let tell = Box::new(move |question| asking.send(Ok(Turn::Asks(question))).is_ok());
        let caller = Caller { signals: signals.clone(), tell, answers: Mutex::new(heard) };
        let started = thread::Builder::new().spawn(move || {
            guest::begin_work();
            _ = ending.send(catch_unwind(AssertUnwindSafe(|| Turn::Ends(work(caller)))));
        });
        match started {
            Ok(_) => Ok(Self { signals, turns, answers, watch }),
            Err(_) if guest::is_limited() => {
                Err(PyMemoryError::new_err("not enough memory to start a thread"))
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Waits without the GIL. After an exception from a signal, the work is told to stop, and the
    /// caller may wait again for what it then gives.
    pub fn wait(&mut self, py: Python<'_>) -> PyResult<Turn<Question, Outcome>> {
        loop {
            let turns = &mut self.turns;
            if let Ok(turn) = py.detach(move || turns.recv_timeout(PATIENCE)) {
                let turn = turn.unwrap_or_else(|panic| resume_unwind(panic));
                let has_ended = matches!(turn, Turn::Ends(_));
                let failure = has_ended.then(|| self.signals.take_failure()).flatten();
                return failure.map_or(Ok(turn), Err);
            }
            let is_alive = self.watch.check().map_err(from_memory);
            is_alive.and_then(|()| py.check_signals()).inspect_err(|_| self.signals.stop())?;
        }
    }

    pub fn stop(&self) {
        self.signals.stop();
    }

    pub fn answer(&mut self, answer: Answer) {
        self.watch.resume();
        _ = self.answers.send(answer);
    }

    /// Ends work that is waiting for an answer, and gives it a moment to let go of what it holds.
    pub fn dismiss(mut self, py: Python<'_>) {
        self.answers = mpsc::channel().0;
        py.detach(move || _ = self.turns.recv_timeout(20 * PATIENCE));
    }

    /// Answers each question until the work ends.
    pub fn serve(
        mut self,
        py: Python<'_>,
        mut answer: impl FnMut(Question) -> PyResult<Answer>,
    ) -> PyResult<Outcome> {
        loop {
            match self.wait(py)? {
                Turn::Asks(question) => self.answer(answer(question)?),
                Turn::Ends(outcome) => return Ok(outcome),
            }
        }
    }
}

impl<Question, Answer, Outcome> Drop for Worker<Question, Answer, Outcome> {
    fn drop(&mut self) {
        self.signals.stop();
    }
}
