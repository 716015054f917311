//! The Rust API.
//!
//! Each interpreter runs on a thread of its own, and no Ruby object ever leaves that thread. Data crosses as copies and
//! other objects as numbered handles, so nothing that a caller holds can dangle or reach the wrong interpreter.

mod error;
mod value;
mod worker;

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

pub use self::error::{Error, ErrorKind};
pub use self::value::{Object, Value};
use self::worker::{Job, Worker};
use crate::object::heap::Pages;
use crate::runtime::limits::{Breach, Limits};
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
        let time_limit = self.limits.time;
        let thread = std::thread::Builder::new().name("rbsub".to_owned()).spawn(move || worker::serve(self, inbox));
        let thread = thread.map_err(|error| Error::internal(format!("cannot start the interpreter: {error}")))?;
        Ok(Interpreter { jobs: Some(jobs), thread: Some(thread), time_limit, is_stuck: false })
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
///
/// If a limit is passed inside one long native operation or registered function, the call returns the limit's error
/// while that operation runs on in the background. Until it ends the interpreter is of no use: each call waits for it,
/// up to the time limit. Dropping the interpreter does not wait.
#[derive(Debug)]
pub struct Interpreter {
    jobs: Option<mpsc::Sender<Job>>,
    thread: Option<JoinHandle<Pages>>,
    time_limit: Option<Duration>,
    /// Whether the last call returned while a native operation was still running.
    is_stuck: bool,
}

/// What the interpreter's side says of a job.
enum Reply<T> {
    Done(T),
    /// The job has passed a limit, and has not reached a safe point since.
    Stuck(Breach),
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

    /// Queues `job` for the interpreter's thread. If that has stopped, no reply comes.
    fn send<T: Send + 'static>(&self, job: impl FnOnce(&Worker) -> T + Send + 'static) -> Receiver<Reply<T>> {
        let (reply, replies) = mpsc::channel();
        let job = move |worker: &Worker| {
            let alarm = reply.clone();
            worker.set_alarm(Arc::new(move |breach| _ = alarm.send(Reply::Stuck(breach))));
            _ = reply.send(Reply::Done(job(worker)));
        };
        _ = self.jobs.as_ref().map(|jobs| jobs.send(Box::new(job)));
        replies
    }

    /// Runs `job` on the interpreter's thread, and waits for its result.
    fn run<T: Send + 'static>(
        &mut self,
        job: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        self.wait_until_idle()?;
        match self.send(job).recv() {
            Ok(Reply::Done(result)) => result,
            Ok(Reply::Stuck(breach)) => {
                self.is_stuck = true;
                Err(Error::limit(breach))
            }
            Err(_) => Err(Error::internal("the interpreter has stopped".to_owned())),
        }
    }

    /// Waits for an operation that an earlier call left running, so that a job which times out is never run later.
    fn wait_until_idle(&mut self) -> Result<(), Error> {
        if let Some(limit) = self.time_limit.filter(|_| self.is_stuck)
            && matches!(self.send(|_| ()).recv_timeout(limit), Err(RecvTimeoutError::Timeout))
        {
            return Err(Error::limit(Breach::Time(limit)));
        }
        self.is_stuck = false;
        Ok(())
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
        // Closing the channel ends the thread. The last job only lets us hear if an `at_exit` block gets stuck.
        let replies = self.send(|_| ());
        self.jobs = None;
        let thread = self.thread.take();
        // The thread's pages outlive its thread-locals, and are freed by whoever joins it.
        let free = move || drop(thread.map(JoinHandle::join));
        if self.is_stuck || replies.iter().any(|reply| matches!(reply, Reply::Stuck(_))) {
            _ = std::thread::Builder::new().name("rbsub-drop".to_owned()).spawn(free);
        } else {
            free();
        }
    }
}
