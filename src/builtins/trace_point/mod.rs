//! TracePoint: making one, and turning it on and off.

pub mod details;
pub mod trace_function;

use std::cell::Cell;
use std::rc::Rc;

use super::proc::method::MethodObject;
use crate::object::heap::objects_of;
use crate::runtime::callers::with_caller;
use crate::runtime::code::{Code, CodeKind};
use crate::runtime::prelude::*;
use crate::runtime::watch::{self, Event, Events, Listening, Notice, Point};
use crate::scheduler;

const NAMES: [(Event, &str); 15] = [
    (Event::Line, "line"),
    (Event::Class, "class"),
    (Event::End, "end"),
    (Event::Call, "call"),
    (Event::Return, "return"),
    (Event::NativeCall, "c_call"),
    (Event::NativeReturn, "c_return"),
    (Event::BlockCall, "b_call"),
    (Event::BlockReturn, "b_return"),
    (Event::Raise, "raise"),
    (Event::Rescue, "rescue"),
    (Event::ThreadBegin, "thread_begin"),
    (Event::ThreadEnd, "thread_end"),
    (Event::FiberSwitch, "fiber_switch"),
    (Event::ScriptCompiled, "script_compiled"),
];

fn name_of(event: Event) -> &'static str {
    NAMES.iter().find(|&&(known, _)| known == event).map_or("", |(_, name)| name)
}

fn events_named(name: &Value) -> Result<Events> {
    let symbol = name.try_send(sym!("to_sym"), &[])?.and_then(|symbol| symbol.as_symbol());
    let name = symbol.ok_or_else(|| error!(TypeError, "can't convert {} into Symbol", name.class()))?;
    Ok(match name.bytes() {
        b"a_call" => Events::of(&[Event::Call, Event::BlockCall, Event::NativeCall]),
        b"a_return" => Events::of(&[Event::Return, Event::BlockReturn, Event::NativeReturn]),
        _ => match NAMES.iter().find(|&&(_, known)| name == known) {
            Some(&(event, _)) => event.into(),
            None => raise!(ArgumentError, "unknown event: {name}"),
        },
    })
}

pub struct TracePointData {
    events: Events,
    handler: Proc,
    listening: Cell<Option<Listening>>,
    has_target: Cell<bool>,
}

payload!(TracePointData as "TracePoint" { handler });

type TracePoint = Gc<TracePointData>;

/// `class TracePoint`
///
/// Calls a block each time that the program reaches a line, calls a method, raises an exception and so on.
pub fn define(class: &Module) {
    class.set_allocator(|class| raise!(TypeError, "allocator undefined for {class}"));
}

/// `TracePoint.new(*events) { |point| ... } -> TracePoint`
///
/// Makes one that is not yet enabled. The events are `:line`, `:call`, `:return`, `:c_call`, `:c_return`, `:b_call`,
/// `:b_return`, `:class`, `:end`, `:raise`, `:rescue`, `:thread_begin`, `:thread_end`, `:fiber_switch` and
/// `:script_compiled`. With none it has them all.
///
/// ```ruby
/// def greet = "hello"
/// names = []
/// TracePoint.new(:call) { names << it.method_id }.enable { greet }
/// names  # => [:greet]
/// ```
pub fn new(this: &Module, names: &[Value], handler: Option<&Block>) -> Result<TracePoint> {
    let events = match names {
        [] => Events::of(&NAMES.map(|(event, _)| event)),
        _ => names.iter().map(events_named).collect::<Result<_>>()?,
    };
    let handler = handler.ok_or_else(|| error!(ArgumentError, "must be called with a block"))?.to_proc();
    Ok(this.instantiate(TracePointData { events, handler, listening: Cell::new(None), has_target: Cell::new(false) }))
}

/// `TracePoint.trace(*events) { |point| ... } -> TracePoint`
///
/// Makes one and enables it.
///
/// ```ruby
/// TracePoint.trace(:raise) { warn it.raised_exception }.enabled?  # => true
/// ```
pub fn trace(this: &Module, names: &[Value], handler: Option<&Block>) -> Result<TracePoint> {
    new(this, names, handler).inspect(|point| start(point, Filter::default()))
}

/// Which of the events a TracePoint is told of.
#[derive(Default)]
struct Filter {
    thread: Option<Value>,
    /// A method or a block, with the blocks inside it.
    codes: Vec<Gc<Code>>,
    line: Option<i64>,
}

impl Filter {
    fn admits(&self, notice: &Notice) -> bool {
        let is_in_target = || {
            let is_there = with_caller(|frame| {
                self.codes.iter().any(|code| std::ptr::eq(&**code, frame.code()))
                    && self.line.is_none_or(|line| notice.event != Event::Line || frame.position().line() == line)
            });
            notice.native.is_none() && is_there == Some(true)
        };
        self.thread.as_ref().is_none_or(|thread| thread.is(scheduler::current().as_value()))
            && (self.codes.is_empty() || is_in_target())
    }

    fn can_give(&self, events: Events) -> bool {
        self.codes.iter().any(|code| {
            let is_wanted = |offset: u32| self.line.is_none_or(|line| code.source.line_number(offset) == line);
            let has_line = code.probes.iter().any(|probe| probe.point != Point::Entry && is_wanted(probe.span.start));
            let own = match code.kind {
                CodeKind::Method => [Event::Call, Event::Return],
                _ => [Event::BlockCall, Event::BlockReturn],
            };
            events.meets(Events::of(&own)) || (has_line && events.meets(Event::Line))
        })
    }
}

fn codes_in(target: &Value) -> Result<Vec<Gc<Code>>> {
    let of_method = target.data::<MethodObject>().and_then(|object| object.method.code());
    let of_block = || target.cast::<Proc>()?.block().ruby_code().map(|(code, _)| code);
    let outer =
        of_method.or_else(of_block).ok_or_else(|| error!(ArgumentError, "specified target is not supported"))?;
    let is_inside = |code: &Gc<Code>| {
        Rc::ptr_eq(&code.source, &outer.source) && code.span.start >= outer.span.start && code.end <= outer.end
    };
    Ok(objects_of::<Gc<Code>>().into_iter().filter(is_inside).collect())
}

fn start(point: &TracePoint, filter: Filter) {
    stop(point);
    let (has_target, listener) = (!filter.codes.is_empty(), point.clone());
    let hear = move |notice: &Notice| match filter.admits(notice) {
        true => details::showing(notice, || listener.handler.block().call1(&listener)).map(drop),
        false => Ok(()),
    };
    point.has_target.set(has_target);
    point.listening.set(Some(watch::listen(point.events, has_target, hear)));
}

fn stop(point: &TracePoint) {
    point.has_target.set(false);
    point.listening.take().into_iter().for_each(Listening::stop);
}

/// `TracePoint#enabled? -> true or false`
///
/// Returns whether its block is being called.
///
/// ```ruby
/// TracePoint.new(:line) {}.enabled?  # => false
/// ```
pub fn is_enabled(this: &TracePoint) -> bool {
    let listening = this.listening.take();
    let is_enabled = listening.is_some();
    this.listening.set(listening);
    is_enabled
}

/// `TracePoint#enable(target: nil, target_line: nil, target_thread: :default) -> true or false`
/// `TracePoint#enable(target: nil, target_line: nil, target_thread: :default) { ... } -> Object`
///
/// Turns it on, and returns whether it was on before. With a block it is on only for that, and only in this thread.
/// `target` limits it to a Method or a Proc.
///
/// ```ruby
/// events = []
/// TracePoint.new(:b_call) { events << it.event }.enable { 42 }  # => 42
/// events  # => [:b_call]
/// ```
pub fn enable(this: &TracePoint, keywords: Keywords, block: Option<&Block>) -> Result {
    let [target, line, thread] = keywords.only(["target", "target_line", "target_thread"])?;
    let [target, line] = [target, line].map(|given| given.and_then(Value::non_nil));
    let was_enabled = is_enabled(this);
    if this.has_target.get() || (was_enabled && target.is_some()) {
        raise!(ArgumentError, "can't nest-enable a targeting TracePoint");
    } else if line.is_some() && target.is_none() {
        raise!(ArgumentError, "only target_line is specified");
    } else if line.is_some() && !this.events.meets(Event::Line) {
        raise!(ArgumentError, "target_line is specified, but line event is not specified");
    }
    let thread = match thread.filter(|thread| thread.as_symbol() != Some(sym!("default"))) {
        Some(thread) if thread.is_nil() || thread.is_a(&Builtin::Thread.module()) => thread.non_nil(),
        Some(other) => return Err(other.wrong_type("VM/thread")),
        None => (block.is_some() && target.is_none()).then(|| scheduler::current().into()),
    };
    let codes = target.as_ref().map(codes_in).transpose()?.unwrap_or_default();
    let filter = Filter { thread, codes, line: line.as_ref().map(Value::to_i64).transpose()? };
    if target.is_some() && !filter.can_give(this.events) {
        raise!(ArgumentError, "can not enable any hooks");
    }
    start(this, filter);
    block.map_or(Ok(was_enabled.into()), |block| restoring(this, was_enabled, block))
}

fn restoring(point: &TracePoint, was_enabled: bool, block: &Block) -> Result {
    let result = block.call0();
    if was_enabled {
        start(point, Filter::default())
    } else {
        stop(point)
    }
    result
}

/// `TracePoint#disable -> true or false`
/// `TracePoint#disable { ... } -> Object`
///
/// Turns it off, and returns whether it was on before. With a block it is off only for that.
///
/// ```ruby
/// TracePoint.trace(:raise) {}.disable  # => true
/// ```
pub fn disable(this: &TracePoint, block: Option<&Block>) -> Result {
    if block.is_some() && this.has_target.get() {
        raise!(ArgumentError, "can't disable a targeting TracePoint in a block");
    }
    let was_enabled = is_enabled(this);
    stop(this);
    block.map_or(Ok(was_enabled.into()), |block| restoring(this, was_enabled, block))
}

/// `TracePoint.allow_reentry { ... } -> Object`
///
/// Inside a TracePoint's block, where nothing is traced, runs a block that is.
///
/// ```ruby
/// TracePoint.allow_reentry {}  # raises RuntimeError
/// ```
pub fn allow_reentry(block: Option<&Block>) -> Result {
    let block = block.ok_or_else(|| error!(ArgumentError, "no block given"))?;
    if !watch::is_hearing() {
        raise!(RuntimeError, "no need to allow reentrance.");
    }
    watch::while_hearing(false, || block.call0())
}
