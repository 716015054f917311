//! The interpreter's side of the Rust API: it runs jobs, and converts values at the border.

use std::cell::RefCell;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Weak};

use super::{Builder, Error, ErrorKind, Object, Value as Foreign};
use crate::builtins::exception::message::backtrace_lines;
use crate::builtins::exception::raising::raise;
use crate::builtins::io::flush_all;
use crate::builtins::module::constants::const_get;
use crate::builtins::proc::binding::Binding;
use crate::object::heap::{self, Pages};
use crate::report::stored_message;
use crate::runtime::library::main_object;
use crate::runtime::limits::{self, Breach, Limits};
use crate::runtime::method::{Body, Visibility};
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::unwind::{Pending, Reason};
use crate::{session, system};

/// Data that is nested deeper than this crosses as a handle, which bounds the recursion on both sides.
const MAX_DEPTH: usize = 200;

pub type Job = Box<dyn FnOnce(&Worker) + Send>;
/// Tells the caller that its job has not stopped at a limit.
type Alarm = Arc<dyn Fn(Breach) + Send + Sync>;
type Outcome<T> = std::result::Result<T, Error>;
type Function = Box<dyn Fn(&[Foreign]) -> Outcome<Foreign>>;

struct Registered(Function);

payload!(Registered as "registered function" {});

pub struct Worker {
    top_level: Binding,
    limits: Limits,
    alarm: RefCell<Alarm>,
}

/// The objects that have handles. A handle is known by its address, which the weak reference here keeps unique.
#[derive(Default)]
struct Handles {
    by_object: HashMap<u64, Weak<String>>,
    by_handle: HashMap<usize, (Weak<String>, Value)>,
}

thread_local! {
    static HANDLES: RefCell<Handles> = RefCell::default();
}

/// The body of an interpreter's thread.
pub fn serve(settings: Builder, jobs: Receiver<Job>) -> Pages {
    // If the interpreter cannot start, the jobs are dropped, and each caller is told that it has stopped.
    _ = session::start(move || {
        if settings.captures_output {
            system::capture::enable();
        }
        if settings.sandbox {
            system::sandbox::enable();
        }
        let Ok(top_level) = Binding::empty(&main_object()) else { return };
        let worker = Worker { top_level, limits: settings.limits, alarm: RefCell::new(Arc::new(|_| {})) };
        jobs.into_iter().for_each(|job| job(&worker));
        _ = worker.limited(|| Ok(session::finish(None, &|_| {})));
    });
    // SAFETY: this is the last thing that the thread does, apart from dropping its thread-locals.
    unsafe {
        crate::runtime::stack::discard_all();
        heap::shut_down()
    }
}

impl Worker {
    pub fn set_alarm(&self, alarm: Alarm) {
        self.alarm.replace(alarm);
    }

    fn limited<T>(&self, job: impl FnOnce() -> Result<T>) -> Outcome<T> {
        let alarm = self.alarm.borrow().clone();
        let _watch = self
            .limits
            .watch(move |breach| alarm(breach))
            .map_err(|error| Error::internal(format!("cannot enforce the limits: {error}")))?;
        let result = job().map_err(|unwind| to_error(unwind.pause()));
        let flushed = flush_all().map_err(|unwind| to_error(unwind.pause()));
        HANDLES.with_borrow_mut(Handles::release_unused);
        result.and_then(|value| flushed.map(|()| value))
    }

    pub fn eval(&self, source: String) -> Outcome<Foreign> {
        self.limited(|| {
            export(&self.top_level.evaluate(Source::new("(eval)".into(), source.into_bytes()))?, &mut Vec::new())
        })
    }

    pub fn call(&self, receiver: Option<&Foreign>, name: &str, arguments: &[Foreign]) -> Outcome<Foreign> {
        if !receiver.into_iter().chain(arguments).all(|value| is_ours(value, 0)) {
            return Err(Error::internal("an object belongs to another interpreter".to_owned()));
        }
        self.limited(|| {
            let arguments = arguments.iter().map(import).collect::<Result<Vec<Value>>>()?;
            let result = match receiver {
                Some(receiver) => import(receiver)?.public_send(Sym::new(name), &Args::new(&arguments))?,
                None => main_object().send(Sym::new(name), &arguments)?,
            };
            export(&result, &mut Vec::new())
        })
    }

    pub fn define(&self, name: &str, function: Function) -> Outcome<()> {
        let body = Body::Proc(Proc::native(Gc::internal(Registered(function)), -1, true, call_registered));
        self.limited(|| Builtin::Object.module().define_method(Sym::new(name), body, Visibility::Private))
    }
}

fn call_registered(state: &Value, args: &Args) -> Result {
    let function = &<&Gc<Registered>>::from_value(state)?.0;
    let arguments = args.values.iter().map(|value| export(value, &mut Vec::new())).collect::<Result<Vec<Foreign>>>()?;
    match catch_unwind(AssertUnwindSafe(|| function(&arguments))) {
        Ok(Ok(result)) => import(&result),
        Ok(Err(error)) => {
            let class = const_get(&Builtin::Object.module(), &error.class.into(), None)?;
            raise(&Args::new(&[class.into(), error.message.into()]))
        }
        Err(_) => raise!(RuntimeError, "a Rust function panicked"),
    }
}

fn to_error(pending: Pending) -> Error {
    let exception = &pending.value;
    let kind = match (pending.reason, limits::breach()) {
        (Reason::Raise, _) => ErrorKind::Exception,
        (Reason::Abandon, Some(breach)) => return Error::limit(breach),
        (Reason::Abandon, None) => ErrorKind::Denied,
        _ => return Error::new("SystemExit", "exit"),
    };
    let ask = || Ok((exception.send(sym!("message"), &[])?.to_s()?.to_text(), backtrace_lines(exception)?));
    let answers =
        (kind == ErrorKind::Exception).then(ask).and_then(|answers: Result<_>| answers.map_err(Unwind::pause).ok());
    let (message, backtrace) = answers.unwrap_or_else(|| (stored_message(exception), Vec::new()));
    Error { kind, class: exception.class().to_string(), message, backtrace }
}

impl Handles {
    fn handle_of(&mut self, value: &Value) -> Object {
        Object(self.by_object.get(&value.bits()).and_then(Weak::upgrade).unwrap_or_else(|| {
            let handle = Arc::new(value.class().to_string());
            self.by_object.insert(value.bits(), Arc::downgrade(&handle));
            self.by_handle.insert(Arc::as_ptr(&handle) as usize, (Arc::downgrade(&handle), value.clone()));
            handle
        }))
    }

    fn release_unused(&mut self) {
        self.by_object.retain(|_, handle| handle.strong_count() > 0);
        self.by_handle.retain(|_, (handle, _)| handle.strong_count() > 0);
    }
}

fn object_of(handle: &Object) -> Option<Value> {
    HANDLES.with_borrow(|handles| {
        handles.by_handle.get(&(Arc::as_ptr(&handle.0) as usize)).map(|(_, value)| value.clone())
    })
}

fn is_ours(value: &Foreign, depth: usize) -> bool {
    match value {
        // What lies deeper is checked as it is imported.
        _ if depth > MAX_DEPTH => true,
        Foreign::Array(items) => items.iter().all(|item| is_ours(item, depth + 1)),
        Foreign::Hash(pairs) => pairs.iter().all(|(key, value)| is_ours(key, depth + 1) && is_ours(value, depth + 1)),
        Foreign::Object(handle) => object_of(handle).is_some(),
        _ => true,
    }
}

/// A copy of `value` for Rust code. `path` has the collections that it is inside.
fn export(value: &Value, path: &mut Vec<u64>) -> Result<Foreign> {
    check_stack()?;
    let is_copied = path.len() < MAX_DEPTH && !path.contains(&value.bits()) && value.dispatch_class().builtin.is_some();
    path.push(value.bits());
    let foreign = match value.view() {
        View::Nil => Foreign::Nil,
        View::Bool(truth) => Foreign::Bool(truth),
        View::Int(integer) => Foreign::Integer(integer),
        View::Big(big) if let Ok(integer) = big.try_into() => Foreign::Integer(integer),
        View::Float(float) => Foreign::Float(float),
        View::Symbol(name) => Foreign::Symbol(name.to_string()),
        View::Str(text) if text.encoding() != Encoding::UTF_8 && !text.is_ascii() => Foreign::Bytes(text.to_vec()),
        View::Str(text) => {
            String::from_utf8(text.to_vec()).map_or_else(|error| Foreign::Bytes(error.into_bytes()), Foreign::String)
        }
        View::Array(array) if is_copied => {
            Foreign::Array(array.iter().map(|item| export(&item, path)).collect::<Result<_>>()?)
        }
        View::Hash(hash) if is_copied => Foreign::Hash(
            hash.iter().map(|(key, value)| Ok((export(&key, path)?, export(&value, path)?))).collect::<Result<_>>()?,
        ),
        _ => Foreign::Object(HANDLES.with_borrow_mut(|handles| handles.handle_of(value))),
    };
    path.pop();
    Ok(foreign)
}

fn import(value: &Foreign) -> Result {
    check_stack()?;
    Ok(match value {
        Foreign::Nil => NIL,
        Foreign::Bool(truth) => (*truth).into(),
        Foreign::Integer(integer) => (*integer).into(),
        Foreign::Float(float) => (*float).into(),
        Foreign::String(text) => text.as_str().into(),
        Foreign::Bytes(bytes) => Str::new(bytes, Encoding::BINARY).into(),
        Foreign::Symbol(name) => Sym::new(name).into(),
        Foreign::Array(items) => items.iter().map(import).collect::<Result<Vec<Value>>>()?.into(),
        Foreign::Hash(pairs) => {
            let hash = Hash::new();
            pairs.iter().try_for_each(|(key, value)| hash.insert(import(key)?, import(value)?))?;
            hash.into()
        }
        Foreign::Object(handle) => {
            object_of(handle).ok_or_else(|| error!(ArgumentError, "an object belongs to another interpreter"))?
        }
    })
}
