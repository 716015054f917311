//! The places in code that can be watched, and what happens there while they are.

use std::cell::Cell;

use super::{Event, Events, after, announce, is_hearing, wants};
use crate::object::heap::objects_of;
use crate::runtime::code::{Code, CodeKind};
use crate::runtime::frame::Frame;
use crate::runtime::method::Body;
use crate::runtime::prelude::*;
use crate::runtime::tree::{Entrance, Tree};
use crate::syntax::ast::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum Point {
    /// The whole body of the code.
    Entry,
    /// The first statement on a line.
    Line,
    /// The same, for a statement that is a `return` or a guard clause with one.
    ReturningLine,
}

/// A node of some code that can be diverted. One node can have several, which are listed from the inside out.
pub struct Probe {
    tree: Tree,
    usual: Entrance,
    pub span: Span,
    pub point: Point,
}

thread_local! {
    /// Whether no probe has gone back to its usual entrance since all were diverted.
    static ARE_ALL_DIVERTED: Cell<bool> = const { Cell::new(false) };
}

impl Probe {
    pub fn new(tree: &Tree, span: Span, point: Point) -> Probe {
        Probe { tree: tree.share(), usual: tree.entrance(), span, point }
    }

    fn run(&self, frame: &Frame) -> Result {
        // Once nothing is watching, the node may replace its own entrance.
        if !wants(Events::PROBED) {
            self.set_diverted(false);
            ARE_ALL_DIVERTED.set(false);
        }
        // SAFETY: the usual entrance is the node's own.
        unsafe { self.usual.0(self.tree.address(), frame) }
    }

    fn set_diverted(&self, is_diverted: bool) {
        // SAFETY: the usual entrance is the node's own, and `run_watched` takes any node that has a probe.
        unsafe { self.tree.set_entrance(if is_diverted { Entrance(run_watched) } else { self.usual }) }
    }
}

fn divert(code: &Code) {
    code.probes.iter().for_each(|probe| probe.set_diverted(true));
}

pub(super) fn divert_all() {
    if !ARE_ALL_DIVERTED.replace(true) {
        objects_of::<Gc<Code>>().iter().for_each(|code| divert(code));
    }
}

/// Brings new code under whatever watching is going on.
pub fn adopt(code: &Gc<Code>) {
    crate::runtime::sampling::remember(code);
    if wants(Events::PROBED) { divert(code) } else { ARE_ALL_DIVERTED.set(false) }
}

fn run_watched(node: *const (), frame: &Frame) -> Result {
    let probes = frame.code().probes.iter().rev().filter(|probe| probe.tree.address() == node);
    let own = probes.clone().next().expect("a node is diverted by a probe of its own code");
    if wants(Events::PROBED) && !is_hearing() {
        if wants(Events::LEAVING) {
            frame.capture();
        }
        for probe in probes {
            frame.site.set(probe.span);
            match probe.point {
                Point::Entry => entering_events(frame).iter().try_for_each(|&event| announce(event, None))?,
                Point::Line | Point::ReturningLine => announce(Event::Line, None)?,
            }
        }
        return own.run(frame).or_else(|unwind| after(Err(unwind), |_| Ok(())));
    }
    own.run(frame)
}

/// A block that `define_method` has made a method counts as both.
fn entering_events(frame: &Frame) -> &'static [Event] {
    let is_method = frame.method().is_some_and(|method| {
        matches!(method.body, Body::Proc(_)) && method.code().is_some_and(|code| std::ptr::eq(code, frame.code()))
    });
    match frame.code().kind {
        CodeKind::Method => &[Event::Call],
        CodeKind::Block { .. } if is_method => &[Event::Call, Event::BlockCall],
        CodeKind::Block { .. } => &[Event::BlockCall],
        _ => &[],
    }
}

/// Announces the end of the innermost frame, at its `return` or else at its last line.
#[cold]
pub fn leave(frame: &Frame, result: Result) -> Result {
    let (code, site) = (frame.code(), frame.site.get());
    let is_return =
        |probe: &Probe| probe.point == Point::ReturningLine && probe.span.range().contains(&site.range().start);
    after(result, |value| {
        if !code.probes.iter().any(is_return) {
            frame.site.set(Span { start: code.end.saturating_sub(1), end: code.end });
        }
        if matches!(code.kind, CodeKind::Script | CodeKind::Eval) {
            return announce(Event::ScriptEnd, value);
        }
        let leaving = |&event: &Event| if event == Event::Call { Event::Return } else { Event::BlockReturn };
        entering_events(frame).iter().rev().map(leaving).try_for_each(|event| announce(event, value))
    })
}
