//! The read-eval-print loop.

mod chains;
mod colours;
mod commands;
mod completion;
mod editor;
mod history;
mod input;
mod listing;
mod programs;
mod sources;

use std::cell::{Cell, RefCell};
use std::io::IsTerminal;
use std::time::Instant;

use self::editor::Line;
use self::input::Threads;
use crate::builtins::io::flush_all;
use crate::builtins::kernel::interpreter::description;
use crate::builtins::loading::require;
use crate::builtins::proc::binding::Binding;
use crate::report::{self, Format};
use crate::runtime::library::main_object;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::unwind::Reason;
use crate::session;

/// A result that is longer than this is laid out over several lines.
const MAX_ONE_LINE: usize = 76;

thread_local! {
    /// Entries are numbered through the whole process, as if they were one file.
    static NEXT_LINE: Cell<i64> = const { Cell::new(1) };
    /// The code that has been entered in this process.
    static ENTRIES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The REPL at the top level.
pub fn run(format: Format) -> Result<()> {
    if std::io::stdin().is_terminal() {
        show(format!("{}. Type `help` for help.\n", description()))?;
    }
    converse(&Gc::builtin(Builtin::Binding, Binding::empty(&main_object())?), format, Threads::Run, &mut |_, _| {
        Ok(None)
    })
}

/// Is given each entry that could be a command, as its first word and the rest. If it takes the entry, it says whether
/// the conversation ends.
pub type Commands<'a> = dyn FnMut(&str, &str) -> Result<Option<bool>> + 'a;

/// The REPL with more commands, for a program that is stopped.
pub fn converse_with(binding: &Gc<Binding>, commands: &mut Commands) -> Result<()> {
    converse(binding, Format::Rich, Threads::Pause, commands)
}

pub fn show(text: String) -> Result<()> {
    main_object().send(sym!("print"), &[text.into()])?;
    flush_all()
}

fn converse(binding: &Gc<Binding>, format: Format, threads: Threads, commands: &mut Commands) -> Result<()> {
    binding.set(sym!("_"), binding.get(sym!("_")).unwrap_or_default())?;
    loop {
        let entry = match input::read(binding, NEXT_LINE.get(), threads)? {
            Line::Entry(entry) => entry,
            Line::Cancelled => continue,
            Line::End => return Ok(()),
        };
        let (word, rest) = entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        if binding.get(Sym::new(word)).is_none() && !rest.trim_start().starts_with('=') {
            match commands(word, rest.trim())? {
                Some(true) => return Ok(()),
                Some(false) => continue,
                None => {}
            }
        }
        if let Err(pending) = respond(binding, &entry).map_err(Unwind::pause) {
            if pending.reason != Reason::Raise || session::is_exit(&pending) {
                return Err(pending.resume());
            }
            report::ending(&pending, format);
        }
    }
}

fn respond(binding: &Gc<Binding>, entry: &str) -> Result<()> {
    let (word, rest) = entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
    // A variable or an assignment takes the name of a command for itself.
    let is_command = binding.get(Sym::new(word)).is_none() && !rest.trim_start().starts_with('=');
    if word.is_empty() || (is_command && commands::obey(binding, word, rest.trim())?) {
        return Ok(());
    }
    run_entry(binding, entry, commands::MEASURES.get())
}

fn has_colour() -> bool {
    report::wants_colour(&std::io::stdout())
}

/// Runs code, and shows its value.
fn run_entry(binding: &Binding, code: &str, is_timed: bool) -> Result<()> {
    ENTRIES.with_borrow_mut(|entries| entries.push(code.to_owned()));
    let start = Instant::now();
    let value = evaluate(binding, code)?;
    if is_timed {
        show(format!("processing time: {:.6}s\n", start.elapsed().as_secs_f64()))?;
    }
    binding.set(sym!("_"), value.clone())?;
    let text = describe(&value)?;
    programs::page(format!("=> {}\n", if has_colour() { colours::highlight(&text, Vec::new()) } else { text }))
}

fn evaluate(binding: &Binding, code: &str) -> Result {
    let mut source = Source::new("(repl)".into(), code.as_bytes().to_vec());
    source.first_line = NEXT_LINE.replace(NEXT_LINE.get() + code.lines().count() as i64);
    binding.evaluate(source)
}

fn describe(value: &Value) -> Result<String> {
    let text =
        if value.find_method(sym!("inspect")).is_some() { value.inspect()?.to_text() } else { value.default_to_s() };
    if text.chars().count() <= MAX_ONE_LINE || !value.is_object() || value.cast::<Str>().is_some() {
        return Ok(text);
    }
    require(&"pp".into())?;
    Ok(value.send(sym!("pretty_inspect"), &[])?.to_s()?.to_text().trim_end().replace('\n', "\n   "))
}
