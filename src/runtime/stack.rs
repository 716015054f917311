//! Native stacks, which fibers and threads run on.
//!
//! Any stack can switch to any other. Each is a coroutine of one small loop at the root, so a switch suspends to that
//! loop, which resumes the target. A suspended stack that nothing refers to any more is unwound at the next safe point,
//! without running Ruby code, so that the values on it are released.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::null;
use std::rc::Rc;

use corosensei::stack::Stack as _;
use corosensei::{CoroutineResult, Yielder};

use super::holdings::Top;
use super::prelude::*;
use super::recursion;
use super::state::{Handling, request_interrupt, swap_stack_limit};
use super::unwind::Reason;
use super::variables::StandIns;
use crate::object::Tracer;
use crate::system::stack::{StackMemory, address_space, is_room_scarce};

/// Unoptimised code needs much more stack for the same depth.
const SCALE: usize = if cfg!(debug_assertions) { 8 } else { 1 };
/// How much of a stack is kept back for raising SystemStackError, and for native code between two checks.
const RESERVE: usize = 256 << 10;
/// What even the smallest stack keeps back.
pub const LEAST_RESERVE: usize = 96 << 10;
/// How many finished stacks are kept for reuse, and how many of those may be threads', which are larger.
const MAX_SPARE: usize = 16;
const MAX_SPARE_OF_THREADS: usize = 2;

/// What a stack is for, which decides its size.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Main,
    Thread,
    Fiber,
}

impl Purpose {
    fn full_size(self) -> usize {
        let size = match self {
            Purpose::Main => 128 << 20,
            Purpose::Thread => 16 << 20,
            Purpose::Fiber => 2 << 20,
        };
        size * SCALE
    }

    /// Under a limit on address space, the main stack takes at most a quarter, and others become small once many have
    /// been made.
    fn map(self) -> std::io::Result<StackMemory> {
        StackMemory::new(match self {
            Purpose::Main => self.full_size().min((address_space() / 4).next_multiple_of(1 << 20)),
            Purpose::Thread if is_room_scarce() => (1 << 20) * SCALE.min(2),
            Purpose::Fiber if is_room_scarce() => (320 << 10) * SCALE,
            _ => self.full_size(),
        })
    }
}

/// A stack yields the one to run next. When it ends it names that too, unless it is the main one or was abandoned.
type Coroutine = corosensei::Coroutine<(), Stack, Option<Stack>, StackMemory>;

#[derive(Clone)]
pub struct Stack(Rc<Inner>);

/// Tells apart the stacks that exist at one time.
#[derive(Clone, Copy, PartialEq)]
pub struct StackId(usize);

struct Inner {
    /// Empty while the stack is running, and once it has ended.
    coroutine: RefCell<Option<Coroutine>>,
    /// Where it was last suspended.
    top: Cell<Top>,
    /// For an abandoned stack, the one that is waiting for it to unwind.
    undertaker: Option<Stack>,
}

thread_local! {
    static CURRENT: ManuallyDrop<RefCell<Option<Stack>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    static YIELDER: Cell<*const Yielder<(), Stack>> = const { Cell::new(null()) };
    static ABANDONED: ManuallyDrop<RefCell<Vec<Coroutine>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    /// The most that a stack may use, whatever its size.
    static MAX_DEPTH: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The highest address of the running stack, and the lowest that it has room for.
    static EXTENT: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static IS_OVER: Cell<bool> = const { Cell::new(false) };
    static SPARE: RefCell<Vec<StackMemory>> = const { RefCell::new(Vec::new()) };
}

impl Stack {
    /// A stack that will run `body` when it is first switched to. `body` returns the stack to run after it, or `None`
    /// if it was unwound with `Reason::Abandon`.
    ///
    /// While suspended, `body` must hold no reference that leads back to this stack, or neither is ever freed.
    pub fn new(purpose: Purpose, body: impl FnOnce() -> Option<Stack> + 'static) -> std::io::Result<Stack> {
        let spare = SPARE.with_borrow_mut(|spare| {
            spare.iter().rposition(|memory| memory.size() == purpose.full_size()).map(|place| spare.remove(place))
        });
        let memory = spare.map_or_else(|| purpose.map(), Ok)?;
        let extent = (memory.base().get(), memory.floor() + RESERVE.min(memory.size() / 3));
        // A suspended stack holds memory that no cell accounts for.
        crate::object::collector::note_growth(8 << 10);
        let coroutine = Coroutine::with_stack(memory, move |yielder, ()| {
            YIELDER.set(yielder);
            enter_extent(extent);
            body()
        });
        Ok(Stack(Rc::new(Inner::new(coroutine, None))))
    }

    pub fn current() -> Stack {
        CURRENT.with(|current| current.borrow().clone()).expect("Ruby code runs inside run_main")
    }

    pub fn current_id() -> StackId {
        StackId(YIELDER.get() as usize)
    }

    /// Reports the references that the stack owns, if it is suspended.
    pub fn trace_holdings(&self, tracer: &mut Tracer) {
        if self.0.coroutine.borrow().is_some() {
            // SAFETY: the stack has not run since it recorded its top.
            unsafe { self.0.top.get().trace(tracer) }
        }
    }

    /// Suspends the current stack and runs this one. It returns when something switches back.
    pub fn switch_to(self) -> Result<()> {
        if self.0.coroutine.borrow().is_none() {
            raise!(FiberError, "this fiber can no longer be resumed");
        }
        let (yielder, top) = (YIELDER.get(), Top::EMPTY.install());
        Stack::current().0.top.set(top);
        let extent = EXTENT.get();
        let handling = Handling::default().install();
        let guards = recursion::swap(Default::default());
        let stand_ins = StandIns::default().install();
        // SAFETY: the yielder belongs to the running coroutine, and lives as long as it does.
        unsafe { (*yielder).suspend(self) };
        YIELDER.set(yielder);
        top.install();
        enter_extent(extent);
        handling.install();
        stand_ins.install();
        recursion::swap(guards);
        if Stack::current().0.undertaker.is_some() { Err(Unwind::start(Reason::Abandon, NIL)) } else { Ok(()) }
    }
}

impl Inner {
    fn new(coroutine: Coroutine, undertaker: Option<Stack>) -> Inner {
        Inner { coroutine: RefCell::new(Some(coroutine)), top: Cell::new(Top::EMPTY), undertaker }
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        if let Some(mut coroutine) = self.coroutine.take() {
            if IS_OVER.get() {
                // SAFETY: nothing on the stack is pinned or pointed to by anything that will be used again.
                return unsafe { coroutine.force_reset() };
            }
            ABANDONED.with(|abandoned| abandoned.borrow_mut().push(coroutine));
            request_interrupt();
        }
    }
}

fn enter_extent((base, floor): (usize, usize)) {
    EXTENT.set((base, floor));
    swap_stack_limit(floor.max(base.saturating_sub(MAX_DEPTH.get())));
}

/// The part of the running stack from `address` up. It is empty in the middle of a switch between stacks.
pub(super) fn in_use_above(address: usize) -> std::ops::Range<usize> {
    let (base, floor) = EXTENT.get();
    if address >= floor { address..base } else { 0..0 }
}

/// Makes a stack overflow once it uses this many bytes, so that endless recursion stays under a limit on memory.
pub fn limit_depth(bytes: usize) {
    MAX_DEPTH.set(bytes);
    enter_extent(EXTENT.get());
}

/// Unwinds the suspended stacks that nothing refers to.
pub fn unwind_abandoned() {
    while let Some(coroutine) = ABANDONED.with(|abandoned| abandoned.borrow_mut().pop()) {
        if coroutine.started() {
            let inner = Inner::new(coroutine, Some(Stack::current()));
            // The only error would be that the current stack is abandoned too, and then it reaches no safe point.
            _ = Stack(Rc::new(inner)).switch_to();
        }
    }
}

/// From now on a suspended stack is freed without being unwound, because the interpreter has finished.
///
/// # Safety
///
/// No Ruby code may run on this thread again.
pub unsafe fn discard_all() {
    IS_OVER.set(true);
    drop(CURRENT.with(|current| current.take()));
    for coroutine in ABANDONED.with(|abandoned| abandoned.take()) {
        drop(Inner::new(coroutine, None));
    }
}

fn keep_if_useful(memory: StackMemory) {
    SPARE.with_borrow_mut(|spare| {
        let alike = spare.iter().filter(|other| other.size() == memory.size()).count();
        let is_useful = memory.size() == Purpose::Fiber.full_size()
            || memory.size() == Purpose::Thread.full_size() && alike < MAX_SPARE_OF_THREADS && !is_room_scarce();
        if is_useful && spare.len() < MAX_SPARE {
            spare.push(memory);
        }
    });
}

/// Runs `body` on a large stack, and switches between stacks until it returns.
pub fn run_main<R: 'static>(body: impl FnOnce() -> R + 'static) -> std::io::Result<R> {
    let result = Rc::new(Cell::new(None));
    let slot = result.clone();
    let main = Stack::new(Purpose::Main, move || {
        slot.set(Some(body()));
        None
    })?;
    let mut next = Some(main.clone());
    while let Some(stack) = next.take() {
        let Some(mut coroutine) = stack.0.coroutine.take() else { break };
        CURRENT.with(|current| current.replace(Some(stack.clone())));
        next = match coroutine.resume(()) {
            CoroutineResult::Yield(target) => {
                stack.0.coroutine.replace(Some(coroutine));
                Some(target)
            }
            CoroutineResult::Return(target) => {
                keep_if_useful(coroutine.into_stack());
                stack.0.undertaker.clone().or(target)
            }
        };
    }
    result.take().ok_or_else(|| std::io::Error::other("the main stack was never resumed"))
}
