//! Passing control between fibers.
//!
//! A suspended fiber owns its stack, and nothing here leaves a reference to the fiber on that stack, so one that is
//! abandoned is freed. What a fiber is woken with travels in a thread-local slot.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::slice::from_ref;

use super::reclaim::{Census, reclaim_if_due};
use crate::object::Payload;
use crate::runtime::args::StoredArgs;
use crate::runtime::prelude::*;
use crate::runtime::stack::{Purpose, Stack};
use crate::runtime::unwind::{Pending, Reason};
use crate::runtime::watch::{self, Event};

pub type Fiber = Gc<FiberData>;

/// What a fiber runs. It is given the fiber's subject and the arguments of the first `resume`.
pub type Body = fn(&Value, &Args) -> Result;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    #[default]
    Uninitialized,
    Created,
    Running,
    /// Waiting for a fiber that it resumed.
    Resuming,
    Yielded,
    Transferred,
    Terminated,
}

#[derive(Default)]
pub struct FiberData {
    pub status: Cell<Status>,
    body: Cell<Option<Body>>,
    pub subject: RefCell<Value>,
    pub(super) stack: Cell<Option<Stack>>,
    pub(super) resumer: RefCell<Option<Fiber>>,
    pub(super) resumed: RefCell<Option<Fiber>>,
    /// The number of the thread that it belongs to.
    pub(super) thread: Cell<u64>,
    pub is_blocking: Cell<bool>,
    /// Whether it was killed while it was waiting for another fiber.
    pub is_doomed: Cell<bool>,
    /// What `Thread#[]` reads.
    pub locals: RefCell<Option<Hash>>,
    /// What `Fiber[]` reads.
    pub storage: RefCell<Option<Hash>>,
}

// SAFETY: the kind is `Other`.
#[allow(unsafe_code)]
unsafe impl Payload for FiberData {
    const NAME: &'static str = "Fiber";
}

pub enum Message {
    /// An exception that gets its backtrace where it arrives.
    Raise(Value),
    Value(Value),
    Arguments(StoredArgs),
    Unwind(Pending),
}

/// The fibers that a thread started on and is running now.
#[derive(Clone)]
pub struct Fibers {
    pub root: Fiber,
    pub current: Fiber,
}

crate::object::trace_fields!(Fibers { root, current });

thread_local! {
    static RUNNING: ManuallyDrop<RefCell<Option<Fibers>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    static MESSAGE: ManuallyDrop<Cell<Option<Message>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

impl Fibers {
    /// The root fiber of the thread with this number. The main thread's is zero.
    pub fn of_thread(thread: u64) -> Fibers {
        let root = Fiber::builtin(Builtin::Fiber, FiberData::default());
        root.status.set(Status::Running);
        root.thread.set(thread);
        root.is_blocking.set(true);
        Fibers { current: root.clone(), root }
    }

    /// Makes these the running thread's fibers, and gives the last thread's.
    pub fn install(self) -> Fibers {
        with_running(|running| std::mem::replace(running, self))
    }
}

fn with_running<R>(action: impl FnOnce(&mut Fibers) -> R) -> R {
    RUNNING.with(|running| action(running.borrow_mut().get_or_insert_with(|| Fibers::of_thread(0))))
}

impl Message {
    pub fn of(args: &Args) -> Message {
        match args.values {
            [only] if !args.has_keywords => Message::Value(only.clone()),
            _ => Message::Arguments(args.to_stored()),
        }
    }

    fn into_result(self) -> Result {
        match self {
            Message::Value(value) => Ok(value),
            Message::Arguments(args) => Ok(args.as_args().packed()),
            Message::Unwind(pending) => Err(pending.resume()),
            Message::Raise(exception) => Err(super::interrupts::raise_here(&exception)),
        }
    }
}

impl Fiber {
    /// A fiber that will call `body` with `subject` when it is first resumed.
    pub fn native(subject: Value, body: Body) -> Fiber {
        let fiber = Fiber::builtin(Builtin::Fiber, FiberData::default());
        fiber.prepare(subject, body);
        fiber.is_blocking.set(true);
        fiber
    }

    pub fn prepare(&self, subject: Value, body: Body) {
        let parent = Fiber::current();
        self.subject.replace(subject);
        self.body.set(Some(body));
        self.thread.set(parent.thread.get());
        self.storage.replace(parent.storage.borrow().as_ref().map(Hash::copy));
        self.status.set(Status::Created);
    }

    pub fn current() -> Fiber {
        with_running(|running| running.current.clone())
    }

    pub fn is_alive(&self) -> bool {
        self.status.get() != Status::Terminated
    }

    /// Runs the fiber until it yields or ends, and gives the value that it did so with.
    pub fn resume(&self, value: Value) -> Result {
        self.resume_with(Message::Value(value))
    }

    pub fn resume_with(&self, message: Message) -> Result {
        match self.status.get() {
            Status::Terminated => raise!(FiberError, "attempt to resume a terminated fiber"),
            _ if self.is_foreign()? => raise!(FiberError, "fiber called across threads"),
            Status::Running => raise!(FiberError, "attempt to resume the current fiber"),
            _ if self.resumer.borrow().is_some() => {
                raise!(FiberError, "attempt to resume a resumed fiber (double resume)")
            }
            Status::Resuming => raise!(FiberError, "attempt to resume a resuming fiber"),
            Status::Transferred => raise!(FiberError, "attempt to resume a transferring fiber"),
            _ => {}
        }
        if self.status.get() == Status::Created {
            reclaim_if_due();
        }
        let stack = self.take_stack()?;
        let current = Fiber::current();
        current.resumed.replace(Some(self.clone()));
        self.resumer.replace(Some(current));
        switch(self.clone(), stack, Status::Resuming, message)
    }

    /// Suspends the current fiber, hands `value` to the one that resumed it, and gives what it is next resumed with.
    pub fn yield_value(value: Value) -> Result {
        let Some(resumer) = with_running(|running| running.current.resumer.take()) else {
            raise!(FiberError, "attempt to yield on a not resumed fiber");
        };
        resumer.resumed.take();
        let stack = resumer.take_stack()?;
        switch(resumer, stack, Status::Yielded, Message::Value(value))
    }

    pub fn transfer(&self, message: Message) -> Result {
        match self.status.get() {
            Status::Terminated => raise!(FiberError, "dead fiber called"),
            _ if self.is_foreign()? => raise!(FiberError, "fiber called across threads"),
            Status::Resuming => raise!(FiberError, "attempt to transfer to a resuming fiber"),
            Status::Yielded => raise!(FiberError, "attempt to transfer to a yielding fiber"),
            Status::Running => message.into_result(),
            _ => switch(self.clone(), self.take_stack()?, Status::Transferred, message),
        }
    }

    /// Makes the fiber unwind from where it is, or the innermost one that it is waiting for.
    pub fn interrupt(&self, message: Message) -> Result {
        match self.innermost() {
            target if matches!(target.status.get(), Status::Yielded | Status::Created) => target.resume_with(message),
            target => target.transfer(message),
        }
    }

    fn innermost(&self) -> Fiber {
        std::iter::successors(Some(self.clone()), |fiber| fiber.resumed.borrow().clone())
            .last()
            .unwrap_or_else(|| self.clone())
    }

    pub fn is_foreign(&self) -> Result<bool> {
        if self.status.get() == Status::Uninitialized {
            raise!(FiberError, "uninitialized Fiber");
        }
        Ok(with_running(|running| running.current.thread.get()) != self.thread.get())
    }

    /// Lets go of the stack of a fiber that nothing can resume.
    pub(super) fn abandon(&self) {
        if self.status.get() == Status::Yielded {
            self.status.set(Status::Terminated);
            self.stack.take();
        }
    }

    fn take_stack(&self) -> Result<Stack> {
        self.stack.take().map_or_else(
            || {
                Stack::new(Purpose::Fiber, run)
                    .map_err(|error| error!(FiberError, "can't allocate a stack for the fiber: {error}"))
            },
            Ok,
        )
    }
}

/// Makes `target` the current fiber, and gives the one that was.
fn hand_over(target: Fiber, status: Status, message: Message) -> Fiber {
    target.status.set(Status::Running);
    let message =
        if target.is_doomed.take() { Message::Unwind(Pending { reason: Reason::Kill, value: TRUE }) } else { message };
    let previous = with_running(|running| std::mem::replace(&mut running.current, target));
    previous.status.set(status);
    MESSAGE.with(|slot| slot.set(Some(message)));
    previous
}

fn receive() -> Message {
    MESSAGE.with(|slot| slot.take()).unwrap_or(Message::Value(NIL))
}

fn switch(target: Fiber, stack: Stack, status: Status, message: Message) -> Result {
    hand_over(target, status, message).stack.set(Some(Stack::current()));
    stack.switch_to()?;
    watch::after(receive().into_result(), |_| watch::announce(Event::FiberSwitch, None))
}

/// The whole life of a fiber's stack. It gives the stack to run next.
fn run() -> Option<Stack> {
    let (body, subject) =
        with_running(|running| (running.current.body.take(), running.current.subject.borrow().clone()));
    let _census = Census::enter();
    let result = holding(&subject, || match receive() {
        Message::Value(value) => body.map(|body| holding(&value, || body(&subject, &Args::new(from_ref(&value))))),
        Message::Arguments(args) => body.map(|body| holding(&args, || body(&subject, &args.as_args()))),
        unwinding => Some(unwinding.into_result()),
    })?;
    let message = match result.map_err(Unwind::pause) {
        Ok(value) => Message::Value(value),
        Err(Pending { reason: Reason::Abandon, value }) if value.is_nil() => return None,
        // `Fiber#kill` carries true. Killing the thread goes on through the fibers that are waiting.
        Err(Pending { reason: Reason::Kill, value }) if value.is(&TRUE) => Message::Value(NIL),
        Err(pending) => Message::Unwind(pending),
    };
    let Fibers { root, current } = with_running(|running| running.clone());
    let next = current.resumer.take().unwrap_or_else(|| root.innermost());
    next.resumed.take();
    let stack = next.stack.take();
    hand_over(next, Status::Terminated, message);
    stack
}
