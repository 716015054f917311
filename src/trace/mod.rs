//! `--trace`: each line of the user's code as it runs, with the values that it changed, and calls with their results.

pub mod brief;
mod variables;

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::Write;

use self::brief::brief;
use self::variables::{Snapshot, arguments};
use crate::builtins::io::flush_standard_output;
use crate::runtime::backtrace::Location;
use crate::runtime::callers::with_caller;
use crate::runtime::code::{Code, CodeKind};
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::stack::{Stack, StackId};
use crate::runtime::watch::{self, Event, Events, Notice};

/// One call shows a line, or the calls of one block, this many times. The rest of the loop is folded.
const TURNS_SHOWN: u32 = 5;
/// The whole trace shows this many calls of one method or block, which folds recursion.
const CALLS_SHOWN: u32 = 100;
const MAX_INDENT: usize = 20;

/// A call of the user's code that is in progress.
#[derive(Default)]
struct Level {
    /// The address of its frame.
    frame: usize,
    /// How often each of its lines has run, and each block has been called from its current line.
    line_turns: HashMap<u32, u32>,
    block_turns: HashMap<*const Code, u32>,
    /// The line that was shown last, and the variables as they were then.
    text: String,
    before: Snapshot,
    /// How many lines have not been shown since then.
    folded: u64,
    is_in_fold: bool,
    /// How many calls are in progress inside the fold.
    hidden_calls: usize,
}

#[derive(Default)]
struct Tracer {
    stacks: Vec<(StackId, Vec<Level>)>,
    calls: HashMap<*const Code, u32>,
    /// The file that line numbers are now in.
    file: Vec<u8>,
}

/// Whether this is the user's own code, and not that of a library or a gem.
pub fn is_users(source: &Source) -> bool {
    let name = source.name.to_text();
    !source.is_embedded && !["/gems/", "/lib/ruby/"].iter().any(|folder| name.contains(folder))
}

/// Traces the rest of the program on standard error.
pub fn start() {
    use Event::{BlockCall, BlockReturn, Call, End, Line, Raise, Return, ScriptEnd};
    let tracer = RefCell::new(Tracer::default());
    watch::listen(
        Events::of(&[Line, Call, Return, BlockCall, BlockReturn, End, ScriptEnd, Raise]),
        false,
        move |notice| {
            // Describing a value can let another thread run, whose events are then missed.
            let Ok(mut tracer) = tracer.try_borrow_mut() else { return Ok(()) };
            with_caller(|frame| tracer.hear(notice, frame)).unwrap_or(Ok(()))
        },
    );
}

fn print(number: Option<i64>, depth: usize, text: &str) {
    let number = number.map(|number| number.to_string()).unwrap_or_default();
    flush_standard_output();
    _ = std::io::stderr().write_all(format!("{number:>4}  {}{text}\n", "  ".repeat(depth.min(MAX_INDENT))).as_bytes());
}

impl Level {
    /// Says what was folded, and what has changed since the last line that was shown.
    fn settle(&mut self, frame: &Frame, depth: usize) -> Result<()> {
        let now = Snapshot::of(frame)?;
        let changes = now.changes_since(&self.before, &std::mem::take(&mut self.text));
        match std::mem::take(&mut self.folded) {
            0 => {}
            1 => print(None, depth + 1, "... 1 more line"),
            count => print(None, depth + 1, &format!("... {count} more lines")),
        }
        changes.inspect(|changes| print(None, depth + 1, &format!("# {changes}")));
        self.before = now;
        self.is_in_fold = false;
        Ok(())
    }
}

impl Tracer {
    fn hear(&mut self, notice: &Notice, frame: &Frame) -> Result<()> {
        if !is_users(&frame.code().source) {
            return Ok(());
        }
        let known = self.stacks.iter().position(|(stack, _)| *stack == Stack::current_id());
        let mut levels = known.map(|index| self.stacks.swap_remove(index).1).unwrap_or_default();
        let is_method = frame.code().kind == CodeKind::Method;
        let result = match notice.event {
            Event::Line => self.line(&mut levels, frame),
            Event::Raise => raise(&mut levels, frame, &notice.value.clone().into()),
            // A method that is made from a block has the events of both.
            Event::Call | Event::Return if !is_method => Ok(()),
            Event::Call | Event::BlockCall => self.call(&mut levels, frame),
            Event::End | Event::ScriptEnd => finish(&mut levels, frame),
            _ => leave(&mut levels, frame, notice),
        };
        self.stacks.extend((!levels.is_empty()).then(|| (Stack::current_id(), levels)));
        result
    }

    fn line(&mut self, levels: &mut Vec<Level>, frame: &Frame) -> Result<()> {
        if let Some(level) = levels.last_mut().filter(|level| level.hidden_calls > 0) {
            level.folded += 1;
            return Ok(());
        }
        let depth = find_level(levels, frame)?;
        let level = &mut levels[depth];
        if is_too_often(level.line_turns.entry(frame.site.get().start).or_default(), TURNS_SHOWN) {
            if !level.is_in_fold {
                level.settle(frame, depth)?;
            }
            level.is_in_fold = true;
            level.folded += 1;
            return Ok(());
        }
        level.settle(frame, depth)?;
        level.block_turns.clear();
        level.text = line_text(frame);
        let name = frame.code().source.name.to_vec();
        if std::mem::replace(&mut self.file, name.clone()) != name {
            print(None, 0, &format!("[{}]", frame.code().source.name));
        }
        print(Some(frame.position().line()), depth, &level.text);
        Ok(())
    }

    fn call(&mut self, levels: &mut Vec<Level>, frame: &Frame) -> Result<()> {
        let code: *const Code = frame.code();
        let is_block = frame.code().kind != CodeKind::Method;
        if let Some(caller) = levels.last_mut()
            && (caller.is_in_fold
                || caller.hidden_calls > 0
                || (is_block && is_too_often(caller.block_turns.entry(code).or_default(), TURNS_SHOWN))
                || is_too_often(self.calls.entry(code).or_default(), CALLS_SHOWN))
        {
            caller.hidden_calls += 1;
            return Ok(());
        }
        let name = if is_block { "block".to_owned() } else { Location::of(frame).label() };
        print(None, levels.len(), &format!("-> {}({})", name.trim_start_matches("Object#"), arguments(frame)?));
        levels.push(Level { frame: frame.address(), before: Snapshot::of(frame)?, ..Level::default() });
        Ok(())
    }
}

fn is_too_often(count: &mut u32, limit: u32) -> bool {
    *count = count.saturating_add(1);
    *count > limit
}

fn line_text(frame: &Frame) -> String {
    const MAX_WIDTH: usize = 200;
    let source = &frame.code().source;
    let line = &source.text[source.line_range(frame.site.get().start)];
    String::from_utf8_lossy(line).trim().chars().take(MAX_WIDTH).collect()
}

/// The depth of a frame. A file or a class body gets its level here, at its first line.
fn find_level(levels: &mut Vec<Level>, frame: &Frame) -> Result<usize> {
    if levels.last().is_none_or(|level| level.frame != frame.address()) {
        levels.push(Level { frame: frame.address(), before: Snapshot::of(frame)?, ..Level::default() });
    }
    Ok(levels.len() - 1)
}

/// The end of a class body or a file.
fn finish(levels: &mut Vec<Level>, frame: &Frame) -> Result<()> {
    match levels.pop_if(|level| level.frame == frame.address()) {
        Some(mut level) => level.settle(frame, levels.len()),
        None => Ok(()),
    }
}

fn leave(levels: &mut Vec<Level>, frame: &Frame, notice: &Notice) -> Result<()> {
    if let Some(level) = levels.last_mut().filter(|level| level.hidden_calls > 0) {
        level.hidden_calls -= 1;
        return Ok(());
    }
    let depth = find_level(levels, frame)?;
    levels[depth].settle(frame, depth)?;
    levels.pop();
    let result = notice.value.as_ref().map_or_else(|| Ok("(no result)".to_owned()), brief)?;
    print(None, depth, &format!("<- {result}"));
    Ok(())
}

/// An error is shown even inside a fold, with its line and the variables there.
fn raise(levels: &mut [Level], frame: &Frame, exception: &Value) -> Result<()> {
    const ERRORS_SHOWN: u32 = 20;
    let depth = levels.len().saturating_sub(1);
    if let Some(level) = levels.last_mut().filter(|level| level.is_in_fold || level.hidden_calls > 0) {
        if is_too_often(level.line_turns.entry(u32::MAX).or_default(), ERRORS_SHOWN) {
            return Ok(());
        }
        print(None, depth + 1, &format!("... {} more lines", std::mem::take(&mut level.folded)));
        print(Some(frame.position().line()), depth + 1, &line_text(frame));
        Snapshot::of(frame)?.named_in(&line_text(frame)).inspect(|text| print(None, depth + 2, &format!("# {text}")));
    }
    let message = exception.ivar(sym!("message")).and_then(|message| Some(message.cast::<Str>()?.to_text()));
    let first_line = message.as_deref().and_then(|message| message.lines().next()).unwrap_or_default();
    print(None, depth + 1, format!("!! {}: {first_line}", exception.class()).trim_end_matches([':', ' ']));
    Ok(())
}
