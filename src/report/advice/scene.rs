//! The code and the variables at the place where an exception was raised.

use std::rc::Rc;

use crate::analysis::{self, Edit, Finding, Fix, Tree};
use crate::report::snippet::{Explanation, Mark};
use crate::runtime::backtrace::Location;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::syntax::ast::{Call, Kind, Node, Span};

pub struct Scene<'a> {
    pub explanation: &'a mut Explanation,
    pub tree: &'a Tree<'a>,
    pub source: &'a Rc<Source>,
    /// The expression that raised.
    pub site: Option<&'a Node>,
    /// The frame that raised, which has the variables' values.
    pub frame: Option<&'a Frame>,
    pub exception: &'a Value,
    pub message: &'a str,
    pub locations: &'a [Location],
}

/// The expression that a call site with this span belongs to.
pub fn node_at<'a>(tree: &Tree<'a>, site: Span) -> Option<&'a Node> {
    let is_at = |node: &&Node| match node.call() {
        Some(call) => {
            let end = call.literal_block().map_or(node.span.end, |block| block.span.start + 1);
            end == site.end && [node.span.start, call.name_span.start].contains(&site.start)
        }
        None if let Kind::For { body, .. } = &node.kind => node.span.start == site.start && site.end <= body.span.end,
        None => node.span == site || node.assignment().is_some_and(|(target, _)| target.span == site),
    };
    tree.nodes().filter(is_at).last()
}

impl<'a> Scene<'a> {
    /// The call that raised, or the one that an assignment to an attribute or an index makes.
    pub fn call(&self) -> Option<&'a Call> {
        self.site.and_then(|site| site.call().or_else(|| site.assignment()?.0.call()))
    }

    pub fn label(&mut self, message: impl Into<String>) {
        self.explanation.label(message);
    }

    /// Moves the error's own mark to the part of the expression that is at fault.
    pub fn blame(&mut self, span: Span, message: impl Into<String>) {
        self.explanation.marks[0] = Mark::new(self.source, span, message);
    }

    pub fn mark(&mut self, span: Span, message: impl Into<String>) {
        self.explanation.marks.push(Mark::new(self.source, span, message));
    }

    pub fn help(&mut self, advice: impl Into<String>) {
        self.explanation.help(advice);
    }

    pub fn fix(&mut self, advice: impl Into<String>, edits: impl IntoIterator<Item = Edit>) {
        self.explanation.fix(self.source, Fix::new(advice, edits));
    }

    /// Explains the error by a trap that makes this very expression fail, and says whether there is one.
    pub fn blame_trap(&mut self) -> bool {
        let Some(site) = self.site.map(|site| site.span) else { return false };
        let is_cause = |trap: &Finding| trap.failure.is_some_and(|span| span.end == site.end && span.contains(site));
        let Some(mut trap) = analysis::traps(self.tree).into_iter().find(is_cause) else { return false };
        trap.fixes.iter_mut().take(1).for_each(|fix| fix.advice = format!("{}; {}", trap.message, fix.advice));
        self.explanation.marks.clear();
        self.explanation.add_finding(self.source, &trap);
        true
    }
}
