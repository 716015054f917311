//! Deciding where the program stops next.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::path::Path;

use super::commands::Session;
use crate::repl;
use crate::runtime::backtrace::{KeptCalls, Location};
use crate::runtime::callers::with_caller;
use crate::runtime::frame::{Env, Frame};
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::watch::{self, Event, Events, Listening, Notice};
use crate::scheduler::{self, Thread};
use crate::trace::brief::brief;

/// How far the program goes, if no breakpoint comes first.
#[derive(Clone, Default)]
pub enum Course {
    #[default]
    Free,
    /// To the next line that this thread runs.
    Step(Thread),
    /// To the next line of this call or of a block that is written in it, or else to the first line after it.
    Next(Gc<Env>),
    /// To the end of this call.
    Finish(Gc<Env>),
}

#[derive(Clone, PartialEq)]
pub struct Breakpoint {
    pub file: String,
    pub line: i64,
}

#[derive(Default)]
struct Stops {
    course: Course,
    breakpoints: Vec<Breakpoint>,
}

thread_local! {
    static STOPS: ManuallyDrop<RefCell<Stops>> = ManuallyDrop::default();
    static LISTENING: ManuallyDrop<Cell<Option<Listening>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

impl Breakpoint {
    pub fn is_in(&self, source: &Source) -> bool {
        let wanted = Path::new(self.file.trim_start_matches("./"));
        [Some(&source.name), source.absolute_path.as_ref()]
            .into_iter()
            .flatten()
            .any(|name| Path::new(&name.to_text()).ends_with(wanted))
    }
}

fn change(edit: impl FnOnce(&mut Stops)) {
    let is_needed = STOPS.with(|stops| {
        let stops = &mut stops.borrow_mut();
        edit(stops);
        !matches!(stops.course, Course::Free) || !stops.breakpoints.is_empty()
    });
    LISTENING.with(|listening| {
        listening.take().into_iter().for_each(Listening::stop);
        let events = Events::of(&[Event::Line, Event::Return, Event::BlockReturn, Event::End, Event::ScriptEnd]);
        listening.set(is_needed.then(|| watch::listen(events, false, hear)));
    });
}

pub fn set_course(course: Course) {
    change(|stops| stops.course = course);
}

pub fn breakpoints() -> Vec<Breakpoint> {
    STOPS.with(|stops| stops.borrow().breakpoints.clone())
}

pub fn set_breakpoints(breakpoints: Vec<Breakpoint>) {
    change(|stops| stops.breakpoints = breakpoints);
}

pub fn clear() {
    change(|stops| *stops = Stops::default());
}

fn is_frame_of(frame: &Frame, env: &Gc<Env>) -> bool {
    frame.is_captured() && frame.capture() == *env
}

fn should_stop(frame: &Frame, stops: &Stops) -> bool {
    let source = &frame.code().source;
    let is_at = |breakpoint: &Breakpoint| breakpoint.line == frame.position().line() && breakpoint.is_in(source);
    stops.breakpoints.iter().any(is_at)
        || match &stops.course {
            Course::Step(thread) => *thread == scheduler::current() && !source.is_embedded,
            Course::Next(call) => frame.enclosing().any(|frame| is_frame_of(frame, call)),
            Course::Free | Course::Finish(_) => false,
        }
}

fn hear(notice: &Notice) -> Result<()> {
    if notice.event != Event::Line {
        return with_caller(|frame| note_return(frame, notice)).unwrap_or(Ok(()));
    }
    let stops_here = with_caller(|frame| STOPS.with(|stops| should_stop(frame, &stops.borrow()))) == Some(true);
    if stops_here { super::converse(Session::new(KeptCalls::capture().0, None, true)) } else { Ok(()) }
}

fn note_return(frame: &Frame, notice: &Notice) -> Result<()> {
    let (awaited, shows_result) = match STOPS.with(|stops| stops.borrow().course.clone()) {
        Course::Finish(call) => (call, true),
        Course::Next(call) => (call, false),
        Course::Free | Course::Step(_) => return Ok(()),
    };
    if !is_frame_of(frame, &awaited) {
        return Ok(());
    }
    set_course(Course::Step(scheduler::current()));
    match notice.value.as_ref().filter(|_| shows_result) {
        Some(value) => repl::show(format!("{} returned {}\n", Location::of(frame).label(), brief(value)?)),
        None => Ok(()),
    }
}
