//! Watching a program run. TracePoint, the debugger and the tracer are all listeners here.
//!
//! No node tests whether it is watched. Instead each kind of event is switched on where that is free:
//!
//! | Events | How they are noticed |
//! | --- | --- |
//! | Lines, and entering code | The [probes](Probe) of all code divert their nodes |
//! | Leaving code | Its frame is captured, and a captured frame already ends by a slow path |
//! | Native calls | Call sites stop caching native methods, and so take their slow path |
//! | Raising | No Ruby code can run where an error is made, so it is announced when it reaches a statement |
//!
//! Peeking would pass over all of these, so it stops for as long as any of them is wanted.

mod events;
mod probes;

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

pub use self::events::{Event, Events};
pub use self::probes::{Point, Probe, adopt, leave};
use super::callers::with_links;
use super::frame::Link;
use super::method::Method;
use super::overrides::pause_peeking;
use super::prelude::*;
use super::stack::{Stack, StackId};
use super::state::swap_handled_error;
use super::unwind::Reason;

/// Something that has happened. Its place is that of the innermost frame, which is the listener's caller.
pub struct Notice {
    pub event: Event,
    /// For a native call, the method and its receiver.
    pub native: Option<(Gc<Method>, Value)>,
    /// What was returned, raised or compiled. A call that ends by an exception or a `throw` has none.
    pub value: Option<Value>,
}

type Hear = dyn Fn(&Notice) -> Result<()>;

struct Entry {
    events: Events,
    is_late: bool,
    hear: Box<Hear>,
}

/// A listener. It is told of events until it is [stopped](Listening::stop).
pub struct Listening(Rc<Entry>);

thread_local! {
    static WANTED: Cell<Events> = const { Cell::new(Events::NONE) };
    /// In the order that they are told.
    static LISTENERS: ManuallyDrop<RefCell<Vec<Rc<Entry>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
    /// The stacks that are inside a listener, whose own work is not watched.
    static HEARING: RefCell<Vec<StackId>> = const { RefCell::new(Vec::new()) };
    /// The exception that has been raised and not yet announced.
    static RAISED: ManuallyDrop<Slot<Value>> = const { ManuallyDrop::new(Slot::NIL) };
}

/// Whether some listener wants any of these.
#[inline(always)]
pub fn wants(events: impl Into<Events>) -> bool {
    WANTED.get().meets(events)
}

/// Adds a listener. Newer ones are told first, except that those that are `late` come after all the others.
pub fn listen(events: Events, is_late: bool, hear: impl Fn(&Notice) -> Result<()> + 'static) -> Listening {
    let entry = Rc::new(Entry { events, is_late, hear: Box::new(hear) });
    change_listeners(|listeners| {
        listeners.insert(0, entry.clone());
        listeners.sort_by_key(|listener| listener.is_late);
    });
    if events.meets(Events::LEAVING) {
        with_links(|links| links.filter_map(Link::frame).for_each(|frame| drop(frame.capture())));
    }
    Listening(entry)
}

impl Listening {
    pub fn stop(self) {
        change_listeners(|listeners| listeners.retain(|listener| !Rc::ptr_eq(listener, &self.0)));
    }
}

fn change_listeners(change: impl FnOnce(&mut Vec<Rc<Entry>>)) {
    let wanted = LISTENERS.with(|listeners| {
        change(&mut listeners.borrow_mut());
        listeners.borrow().iter().map(|listener| listener.events).collect::<Events>()
    });
    let before = WANTED.replace(wanted);
    if wanted.meets(Events::NATIVE) && !before.meets(Events::NATIVE) {
        Builtin::BasicObject.module().invalidate_lookups();
    }
    if wanted.meets(Events::PROBED) {
        probes::divert_all();
    }
    pause_peeking(wanted.meets(Events::PROBED) || wanted.meets(Events::NATIVE));
}

/// Whether this stack is inside a listener.
pub fn is_hearing() -> bool {
    HEARING.with_borrow(|stacks| stacks.contains(&Stack::current_id()))
}

/// Runs `body` as if it were inside a listener, or as if it were not.
pub fn while_hearing<T>(is_inside: bool, body: impl FnOnce() -> T) -> T {
    let set = |is_inside: bool| {
        HEARING.with_borrow_mut(|stacks| {
            stacks.retain(|&stack| stack != Stack::current_id());
            stacks.extend(is_inside.then(Stack::current_id));
        })
    };
    let was_inside = is_hearing();
    set(is_inside);
    let result = body();
    set(was_inside);
    result
}

/// Tells the listeners of an event. They run Ruby code, so this must be a safe point.
#[inline]
pub fn announce(event: Event, value: Option<&Value>) -> Result<()> {
    if wants(event) { tell(&Notice { event, native: None, value: value.cloned() }) } else { Ok(()) }
}

#[cold]
fn tell(notice: &Notice) -> Result<()> {
    if !wants(notice.event) || is_hearing() {
        return Ok(());
    }
    let listeners = LISTENERS.with(|listeners| listeners.borrow().clone());
    let is_listening = |listener: &&Rc<Entry>| {
        listener.events.meets(notice.event)
            && LISTENERS.with(|listeners| listeners.borrow().iter().any(|other| Rc::ptr_eq(other, listener)))
    };
    let handled = swap_handled_error(NIL);
    let result = while_hearing(true, || listeners.iter().filter(is_listening).try_for_each(|it| (it.hear)(notice)));
    swap_handled_error(handled);
    result
}

/// Runs `announce` with the value of something that has ended, however it did, and passes the result on.
pub fn after(result: Result, announce: impl FnOnce(Option<&Value>) -> Result<()>) -> Result {
    let paused = result.map_err(Unwind::pause);
    match &paused {
        Ok(value) => announce(Some(value))?,
        Err(pending) => match pending.reason {
            Reason::Abandon => {}
            Reason::Leave(_) | Reason::Break(_) => announce(Some(&pending.value))?,
            _ => announce_raise().and_then(|()| announce(None))?,
        },
    }
    paused.map_err(|pending| pending.resume())
}

/// Keeps an exception that is being raised, until [`announce_raise`].
pub(super) fn note_raise(exception: &Value) {
    if wants(Event::Raise) && !is_hearing() {
        RAISED.with(|raised| raised.set(exception.clone()));
    }
}

#[inline]
pub fn announce_raise() -> Result<()> {
    let raised = wants(Event::Raise).then(|| RAISED.with(|raised| raised.replace(NIL)).non_nil()).flatten();
    raised.map_or(Ok(()), |exception| announce(Event::Raise, Some(&exception)))
}

/// Makes a call of a method that has no Ruby code, between its two events.
#[cold]
pub(super) fn around_native(method: &Gc<Method>, receiver: &Value, call: &dyn Fn() -> Result) -> Result {
    let announce = |event: Event, value: Option<&Value>| {
        tell(&Notice { event, native: Some((method.clone(), receiver.clone())), value: value.cloned() })
    };
    announce(Event::NativeCall, None)?;
    after(call(), |value| announce(Event::NativeReturn, value))
}
