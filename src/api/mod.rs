//! The Rust API.
//!
//! Each interpreter runs on a thread of its own, and no Ruby object ever leaves that thread. Data crosses as copies and
//! other objects as numbered handles, so nothing that a caller holds can dangle or reach the wrong interpreter.

mod error;
mod value;
mod worker;

use std::sync::mpsc;
use std::thread::JoinHandle;
use std::time::Duration;

pub use self::error::{Error, ErrorKind};
pub use self::value::{Object, Value};
use self::worker::{Job, Worker};
use crate::limits::Limits;
use crate::object::heap::Pages;
use crate::system;

/// Chooses the limits of an [`Interpreter`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    limits: Limits,
    sandbox: bool,
    captures_output: bool,
}

impl Builder {
    /// Stops each call into the interpreter that runs for longer than `limit`.
    pub fn timeout(mut self, limit: Duration) -> Builder {
        self.limits.time = Some(limit);
        self
    }

    /// Stops a call into the interpreter during which the process grows by more than `bytes`.
    pub fn max_memory(mut self, bytes: usize) -> Builder {
        self.limits.memory = Some(bytes);
        self
    }

    /// Denies Ruby code access to files, processes, the environment and signals.
    pub fn sandbox(mut self, on: bool) -> Builder {
        self.sandbox = on;
        self
    }

    /// Keeps what Ruby code prints for [`Interpreter::take_output`], instead of writing it to the process's streams.
    pub fn capture_output(mut self, on: bool) -> Builder {
        self.captures_output = on;
        self
    }

    /// Starts the interpreter.
    pub fn build(self) -> Result<Interpreter, Error> {
        let (jobs, inbox) = mpsc::channel();
        let thread = std::thread::Builder::new().name("rbsub".to_owned()).spawn(move || worker::serve(self, inbox));
        let thread = thread.map_err(|error| Error::internal(format!("cannot start the interpreter: {error}")))?;
        Ok(Interpreter { jobs: Some(jobs), thread: Some(thread) })
    }
}

/// What Ruby code has printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// What went to standard output.
    pub stdout: Vec<u8>,
    /// What went to standard error.
    pub stderr: Vec<u8>,
}

/// A Ruby interpreter, with classes, variables and memory that no other shares.
///
/// Dropping it runs its `at_exit` blocks and frees its memory.
#[derive(Debug)]
pub struct Interpreter {
    jobs: Option<mpsc::Sender<Job>>,
    thread: Option<JoinHandle<Pages>>,
}

impl Interpreter {
    /// Starts an interpreter with no limits.
    pub fn new() -> Result<Interpreter, Error> {
        Interpreter::builder().build()
    }

    /// Begins choosing the limits of an interpreter.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Runs `job` on the interpreter's thread, and waits for its result.
    fn run<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let (reply, answer) = mpsc::channel();
        let sent =
            self.jobs.as_ref().and_then(|jobs| jobs.send(Box::new(move |worker| _ = reply.send(job(worker)))).ok());
        sent.and_then(|()| answer.recv().ok())
            .unwrap_or_else(|| Err(Error::internal("the interpreter has stopped".to_owned())))
    }

    /// Evaluates Ruby source at the top level. Local variables are kept from one call to the next.
    pub fn eval(&mut self, source: &str) -> Result<Value, Error> {
        let source = source.to_owned();
        self.run(move |worker| worker.eval(source))
    }

    /// Calls a public method of `receiver`.
    pub fn call(&mut self, receiver: &Value, method: &str, arguments: &[Value]) -> Result<Value, Error> {
        let (receiver, method, arguments) = (receiver.clone(), method.to_owned(), arguments.to_vec());
        self.run(move |worker| worker.call(Some(&receiver), &method, &arguments))
    }

    /// Calls a method that was defined at the top level.
    pub fn call_function(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let (name, arguments) = (name.to_owned(), arguments.to_vec());
        self.run(move |worker| worker.call(None, &name, &arguments))
    }

    /// Defines a top-level Ruby method that runs `function`. An error or a panic in it is raised in the Ruby caller.
    pub fn define_function(
        &mut self,
        name: &str,
        function: impl Fn(&[Value]) -> Result<Value, Error> + Send + 'static,
    ) -> Result<(), Error> {
        let name = name.to_owned();
        self.run(move |worker| worker.define(&name, Box::new(function)))
    }

    /// What has been printed since the last call of this, if the interpreter was built to capture it.
    pub fn take_output(&mut self) -> Output {
        let captured = self.run(|_| Ok(system::capture::take())).unwrap_or_default();
        Output { stdout: captured.output, stderr: captured.error }
    }
}

impl Drop for Interpreter {
    fn drop(&mut self) {
        // Closing the channel ends the thread. Its pages outlive its thread-locals, and are freed here.
        self.jobs = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}
