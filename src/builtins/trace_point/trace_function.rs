//! `set_trace_func`, the forerunner of TracePoint.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::details::Details;
use super::name_of;
use crate::runtime::prelude::*;
use crate::runtime::watch::{self, Event, Events, Listening, Notice};

thread_local! {
    static LISTENING: ManuallyDrop<Cell<Option<Listening>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

fn tell(handler: &Proc, notice: &Notice) -> Result<()> {
    let details = Details::of(notice);
    let (position, method) = (details.position.as_ref(), details.method.as_ref());
    let owner = method.map(|method| method.defined_in.attached().unwrap_or_else(|| method.defined_in.clone().into()));
    let values = [
        name_of(details.event).replace('_', "-").into(),
        position.map(|position| position.source.name.copy()).into(),
        position.map_or(0, |position| position.line()).into(),
        method.map(|method| method.original_name).into(),
        details.binding().into(),
        owner.into(),
    ];
    handler.block().call(&values).map(drop)
}

/// `Kernel.#set_trace_func(handler) -> handler`
///
/// Calls a Proc with the event, file, line, method, binding and class of each step, until it is given nil. TracePoint
/// does more.
///
/// ```ruby
/// events = []
/// set_trace_func(proc { |event| events << event })
/// set_trace_func(nil)
/// events.last  # => "c-call"
/// ```
pub fn set_trace_func(handler: &Value) -> Result<&Value> {
    use Event::{Call, Class, End, Line, NativeCall, NativeReturn, Raise, Return};
    LISTENING.with(|listening| listening.take()).into_iter().for_each(Listening::stop);
    if let Some(proc) = handler.cast::<Proc>().cloned() {
        let events = Events::of(&[Line, Call, Return, NativeCall, NativeReturn, Class, End, Raise]);
        let listening = watch::listen(events, false, move |notice| tell(&proc, notice));
        LISTENING.with(|slot| slot.set(Some(listening)));
    } else if !handler.is_nil() {
        raise!(TypeError, "trace_func needs to be Proc");
    }
    Ok(handler)
}
