//! Explains errors at the terminal.
//!
//! A report starts with Ruby's own line, for tools that read it. Then come a snippet of the user's code with advice,
//! the backtrace, and any causes. All of it is worked out here, after the fact, so none of it slows a running program.

mod advice;
mod edits;
pub mod findings;
mod snippet;

use std::io::{IsTerminal, Write};

pub use self::advice::libraries;
use self::findings::Severity;
use self::snippet::{Explanation, Mark};
use crate::builtins::exception::captured_backtrace;
use crate::builtins::exception::message::{backtrace_lines, headline, plain_report, with_causes};
use crate::builtins::io::flush_all;
use crate::eval::SyntaxProblem;
use crate::runtime::prelude::*;
use crate::runtime::unwind::{Pending, Reason};
use crate::{session, system};

/// A longer chain of causes is shown by this many at its start, and its last.
const MAX_CAUSES: usize = 5;
/// The longest run of frames that is recognised as repeating.
const MAX_CYCLE: usize = 8;

const RAISED_HERE: &str = "raised here";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Format {
    #[default]
    Rich,
    /// Ruby's text alone.
    Plain,
}

/// Whether to use colour on a stream.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    let variable = |name: &str| system::env::get(name.as_ref()).unwrap_or_default();
    stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Reports how a program ended on standard error, unless that was by `exit`.
pub fn ending(pending: &Pending, format: Format) {
    // The shell reports a death by a signal, and a closed pipe needs no report. Ctrl-C still shows where it came.
    let is_signal = crate::builtins::signal::fatal_signal(&pending.value).is_some()
        && !pending.value.is_a(&Builtin::Interrupt.module());
    if session::is_exit(pending) || pending.value.is_nil() || is_signal {
        return;
    }
    _ = flush_all().map_err(Unwind::pause);
    let text = if pending.reason == Reason::Abandon {
        // No more Ruby code may run.
        let backtrace = captured_backtrace(&pending.value);
        let own =
            backtrace.iter().flat_map(|backtrace| &backtrace.0).find(|location| !location.code.source.is_embedded);
        let place = own.map(|location| format!("\tat {location}\n")).unwrap_or_default();
        format!("rbsub: {}\n{place}", stored_message(&pending.value))
    } else {
        describe(&pending.value, format, wants_colour(&std::io::stderr()))
    };
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// The message that an exception was made with, which takes no Ruby code to read.
pub fn stored_message(exception: &Value) -> String {
    exception.ivar(sym!("message")).and_then(|message| message.cast::<Str>().map(Str::to_text)).unwrap_or_default()
}

pub fn describe(exception: &Value, format: Format, colour: bool) -> String {
    let options = Hash::new();
    let text = options.insert(sym!("highlight"), colour).and_then(|()| match format {
        Format::Plain => plain_report(exception, &options, false),
        Format::Rich => rich_report(exception, &options, colour),
    });
    // The exception's own methods may raise.
    text.map_err(Unwind::pause).unwrap_or_else(|_| format!("{} ({})\n", stored_message(exception), exception.class()))
}

fn rich_report(exception: &Value, options: &Hash, colour: bool) -> Result<String> {
    let mut report = String::new();
    let errors = with_causes(exception);
    for (index, error) in errors.iter().enumerate() {
        if (MAX_CAUSES..errors.len() - 1).contains(&index) {
            if index == MAX_CAUSES {
                report += &format!("\n... {} more causes ...\n", errors.len() - 1 - MAX_CAUSES);
            }
            continue;
        } else if !report.is_empty() {
            report += "\nIt was raised while handling this error:\n";
        }
        let lines = backtrace_lines(error)?;
        match error.ivar(sym!("problem")).as_ref().and_then(Value::data::<SyntaxProblem>) {
            Some(problem) => {
                let describe =
                    |found: &_| findings::describe(&problem.source, found, Severity::SyntaxError, Format::Rich, colour);
                report += &findings::syntax_errors(problem).iter().map(describe).collect::<Vec<String>>().join("\n");
                report += &fold(&lines);
            }
            None => {
                report += &headline(error, lines.first(), options)?;
                report += &explain(error).draw(colour);
                report += &fold(lines.get(1..).unwrap_or_default());
            }
        }
    }
    Ok(report)
}

/// Writes the snippet and the advice alone to standard error, if there is more to say than where it was raised.
pub fn show_advice(exception: &Value) {
    let explanation = explain(exception);
    if !explanation.is_bare() {
        _ = flush_all().map_err(Unwind::pause);
        _ = std::io::stderr().write_all(explanation.draw(wants_colour(&std::io::stderr())).as_bytes());
    }
}

/// Points at the innermost of the user's own code that the exception passed through.
fn explain(exception: &Value) -> Explanation {
    let backtrace = captured_backtrace(exception);
    let locations = backtrace.as_ref().map_or(&[][..], |backtrace| &backtrace.0);
    let mut explanation = Explanation::default();
    if let Some(index) = locations.iter().position(|location| !location.code.source.is_embedded) {
        explanation.marks.push(Mark::at(&locations[index], RAISED_HERE));
        advice::add(&mut explanation, exception, &locations[index..], index == 0);
    }
    explanation
}

/// The `from` lines of a backtrace, with each run of repeated frames shown once.
fn fold(mut lines: &[String]) -> String {
    let mut text = String::new();
    while !lines.is_empty() {
        let repeats = |length: usize| lines.chunks_exact(length).take_while(|chunk| **chunk == lines[..length]).count();
        let (length, count) =
            (1..=MAX_CYCLE).map(|length| (length, repeats(length))).find(|&(_, count)| count > 3).unwrap_or((1, 1));
        text.extend(lines[..length].iter().map(|line| format!("\tfrom {line}\n")));
        if count > 1 {
            let subject = if length == 1 {
                "the line above repeats".to_owned()
            } else {
                format!("the {length} lines above repeat")
            };
            text += &format!("\t... {subject} {} more times\n", count - 1);
        }
        lines = &lines[length * count..];
    }
    text
}

/// "1 element", "3 elements".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
