//! The debugger's commands.

use super::stops::{self, Breakpoint, Course};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::proc::binding::Binding;
use crate::object::heap::objects_of;
use crate::repl;
use crate::runtime::backtrace::KeptCall;
use crate::runtime::code::Code;
use crate::runtime::prelude::*;
use crate::runtime::watch::Point;
use crate::scheduler;
use crate::trace::brief::brief;

/// How many lines are shown on each side of the current one.
const CONTEXT: i64 = 3;

const HELP: &str = "  step, s          run to the next line, going into calls
  next, n          run to the next line of this method
  finish, fin      run until this method returns
  continue, c      run to the next breakpoint
  break FILE:LINE  stop there; `break LINE` is for this file, and `break` lists them
  delete [NUMBER]  remove a breakpoint, or all
  backtrace, bt    show the calls that led here
  up, down         look at the caller, or come back
  info             show the variables
  whereami         show the source

";

/// What a command leaves to be done.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Stay,
    /// Another call has been chosen.
    Moved,
    Resume,
    /// The debugger has been closed.
    Leave,
}

/// One stop of the program.
pub struct Session {
    calls: Vec<KeptCall>,
    bindings: Vec<Option<Gc<Binding>>>,
    chosen: usize,
    /// After an uncaught exception the program cannot go on.
    is_alive: bool,
}

impl Session {
    pub fn new(calls: Vec<KeptCall>, innermost: Option<Gc<Binding>>, is_alive: bool) -> Session {
        let chosen = calls.iter().position(|call| !call.location.code.source.is_embedded).unwrap_or(0);
        let mut bindings = vec![innermost];
        bindings.resize(calls.len(), None);
        Session { calls, bindings, chosen, is_alive }
    }

    fn call(&self) -> &KeptCall {
        &self.calls[self.chosen]
    }

    pub fn binding(&mut self) -> Gc<Binding> {
        let call = &self.calls[self.chosen];
        let make = || Gc::builtin(Builtin::Binding, Binding::new(call.env.clone(), call.location.position()));
        self.bindings[self.chosen].get_or_insert_with(make).clone()
    }

    /// The place, and the source around it.
    pub fn heading(&self) -> String {
        let location = &self.call().location;
        let (source, current) = (&location.code.source, location.position().line());
        let mut text = format!("Stopped at {} in {}\n", location.position(), location.label());
        for (line, number) in
            source.text.split_inclusive(|&byte| byte == b'\n').zip(source.first_line..=current + CONTEXT)
        {
            if number >= current - CONTEXT {
                let mark = if number == current { "=>" } else { "" };
                text += format!("{mark:2}{number:>4} | {}", String::from_utf8_lossy(line)).trim_end();
                text.push('\n');
            }
        }
        text
    }

    /// Carries out a command, if this is one.
    pub fn obey(&mut self, word: &str, rest: &str) -> Result<Option<Outcome>> {
        let env = self.call().env.clone();
        let text = match (word, rest) {
            ("step" | "s", "") => return self.resume(Course::Step(scheduler::current())),
            ("next" | "n", "") => return self.resume(Course::Next(env)),
            ("finish" | "fin", "") => return self.resume(Course::Finish(env)),
            ("continue" | "c", "") => return Ok(Some(Outcome::Resume)),
            ("up", "") => return self.choose(Some(self.chosen + 1), "This is the outermost call.\n"),
            ("down", "") => return self.choose(self.chosen.checked_sub(1), "This is the innermost call.\n"),
            ("break" | "b", "") => list_breakpoints(),
            ("break" | "b", place) => self.add_breakpoint(place),
            ("delete", number) if !number.starts_with(['(', '.']) => delete_breakpoints(number),
            ("backtrace" | "bt", "") => self.backtrace(),
            ("info", "" | "locals") => self.variables()?,
            ("whereami", "") => self.heading(),
            ("help", "") => return repl::show(HELP.to_owned()).map(|()| None),
            _ => return Ok(None),
        };
        repl::show(text).map(|()| Some(Outcome::Stay))
    }

    fn resume(&self, course: Course) -> Result<Option<Outcome>> {
        if !self.is_alive {
            return repl::show("The program has ended, so it cannot go on.\n".to_owned()).map(|()| Some(Outcome::Stay));
        }
        stops::set_course(course);
        Ok(Some(Outcome::Resume))
    }

    fn choose(&mut self, index: Option<usize>, apology: &str) -> Result<Option<Outcome>> {
        let Some(index) = index.filter(|&index| index < self.calls.len()) else {
            return repl::show(apology.to_owned()).map(|()| Some(Outcome::Stay));
        };
        self.chosen = index;
        repl::show(self.heading()).map(|()| Some(Outcome::Moved))
    }

    fn backtrace(&self) -> String {
        let line = |(index, call): (usize, &KeptCall)| {
            format!("{:2} #{index} {}\n", if index == self.chosen { "=>" } else { "" }, call.location)
        };
        self.calls.iter().enumerate().map(line).collect()
    }

    fn variables(&mut self) -> Result<String> {
        let env = self.binding().env();
        let locals = local_names(env.frame()).into_iter().filter(|&name| name != "_");
        let locals: Vec<_> = locals.map(|name| (name, env.frame().named_local(name).into())).collect();
        let all = [(sym!("self"), env.frame().this().clone())]
            .into_iter()
            .chain(locals)
            .chain(env.frame().this().visible_ivars());
        all.map(|(name, value)| Ok(format!("{name} = {}\n", brief(&value)?))).collect()
    }

    fn add_breakpoint(&self, place: &str) -> String {
        let own_file = self.call().location.code.source.name.to_text();
        let (file, line) = place.rsplit_once(':').unwrap_or((&own_file, place));
        let Ok(line) = line.parse() else { return "A breakpoint is `break FILE:LINE` or `break LINE`.\n".to_owned() };
        let mut breakpoint = Breakpoint { file: file.to_owned(), line };
        let note = match lines_with_code(&breakpoint).as_deref() {
            None => " (that file has not been loaded yet)",
            Some(lines) if lines.contains(&line) => "",
            Some(lines) => match lines.iter().filter(|&&other| other > line).min() {
                Some(&later) => {
                    breakpoint.line = later;
                    " (the next line that has code)"
                }
                None => return format!("{file} has no code to stop at from line {line} on.\n"),
            },
        };
        let text = format!("Breakpoint {} at {file}:{}{note}\n", stops::breakpoints().len() + 1, breakpoint.line);
        stops::set_breakpoints([stops::breakpoints(), vec![breakpoint]].concat());
        text
    }
}

/// The lines of a breakpoint's file at which the program could stop, if it has been loaded.
fn lines_with_code(breakpoint: &Breakpoint) -> Option<Vec<i64>> {
    let codes: Vec<_> = objects_of::<Gc<Code>>().into_iter().filter(|code| breakpoint.is_in(&code.source)).collect();
    let lines = codes.iter().flat_map(|code| {
        let statements = code.probes.iter().filter(|probe| probe.point != Point::Entry);
        statements.map(|probe| code.source.line_number(probe.span.start))
    });
    (!codes.is_empty()).then(|| lines.collect())
}

fn list_breakpoints() -> String {
    let line =
        |(breakpoint, number): (Breakpoint, usize)| format!("{number}  {}:{}\n", breakpoint.file, breakpoint.line);
    let text: String = stops::breakpoints().into_iter().zip(1..).map(line).collect();
    if text.is_empty() { "There are no breakpoints.\n".to_owned() } else { text }
}

fn delete_breakpoints(number: &str) -> String {
    let mut breakpoints = stops::breakpoints();
    match number.parse::<usize>() {
        _ if number.is_empty() => breakpoints.clear(),
        Ok(number) if (1..=breakpoints.len()).contains(&number) => drop(breakpoints.remove(number - 1)),
        _ => return format!("There is no breakpoint {number}.\n"),
    }
    stops::set_breakpoints(breakpoints);
    list_breakpoints()
}
