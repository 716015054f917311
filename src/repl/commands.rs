//! The words that the REPL takes as commands and not as Ruby.

use std::cell::Cell;

use super::programs::page;
use super::{ENTRIES, evaluate, has_colour, input, listing, run_entry, show, sources};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::proc::binding::Binding;
use crate::doc;
use crate::runtime::prelude::*;

const HELP: &str = "\
Type Ruby, and see its value. An unfinished entry continues on the next line.

  _                 the last value
  doc NAME          documentation, as in `doc Array#bsearch` or `doc remove duplicates`
  ls OBJECT         the methods, constants and variables of an object
  show_source NAME  the code of a method or class, as in `show_source Dog#bark`
  edit [NAME]       edit the last entry and run it; or a method, a class or a file
  history [TEXT]    earlier entries, or those that contain TEXT
  measure [CODE]    time CODE; alone, turn the timing of every entry on or off
  help              this text
  exit              leave; so does Ctrl-D

Tab completes names. Up and Down move through an entry's lines and the history, and
Ctrl-R searches the history. Enter on any line but an entry's last adds a line, and
Alt-Enter always does. Ctrl-C cancels the entry, or interrupts running code.
";

pub const NAMES: [&str; 7] = ["doc", "edit", "help", "history", "ls", "measure", "show_source"];

thread_local! {
    /// Whether every entry is timed.
    pub static MEASURES: Cell<bool> = const { Cell::new(false) };
}

/// Obeys a command, and says whether the word is one.
pub fn obey(binding: &Binding, word: &str, rest: &str) -> Result<bool> {
    let env = binding.env();
    let frame = env.frame();
    // A method of the user's own keeps its name, but for the commands that have always had theirs.
    if !matches!(word, "doc" | "help" | "ls") && frame.this().find_method(Sym::new(word)).is_some() {
        return Ok(false);
    }
    let unquoted = rest.trim_matches(['"', '\'']);
    match (word, rest) {
        ("help", "") => show(HELP.to_owned()),
        ("doc" | "help", _) => page(doc::look_up(unquoted, has_colour()).unwrap_or_else(|apology| apology + "\n")),
        ("ls", "") => page(listing::list("locals", local_names(frame)) + &listing::members(frame.this())),
        ("ls", code) => page(listing::members(&evaluate(binding, code)?)),
        ("show_source", "") => show("Say what to show, as in `show_source Dog#bark`.\n".to_owned()),
        ("show_source", _) => sources::show_source(binding, unquoted.trim_start_matches(':')),
        ("edit", _) => {
            let last = ENTRIES.with_borrow(|entries| entries.last().cloned()).unwrap_or_default();
            sources::edit(binding, unquoted, &last)?.map_or(Ok(()), |code| run_entry(binding, &code, MEASURES.get()))
        }
        ("history", _) => page(history(unquoted.strip_prefix("-g ").unwrap_or(unquoted))),
        ("measure", "" | "on" | ":on" | "off" | ":off") => {
            MEASURES.set(if rest.is_empty() { !MEASURES.get() } else { rest.ends_with("on") });
            show(format!("Timing is {}.\n", if MEASURES.get() { "on" } else { "off" }))
        }
        ("measure", code) => run_entry(binding, code, true),
        _ => return Ok(false),
    }
    .map(|()| true)
}

fn history(wanted: &str) -> String {
    let entries = input::history().unwrap_or_else(|| ENTRIES.with_borrow(Vec::clone));
    let numbered = (1..).zip(&entries).filter(|(_, entry)| entry.contains(wanted));
    let row = |(number, entry): (usize, &String)| {
        format!("{number:>5}  {}\n", sources::without_margin(entry.trim_end()).replace('\n', "\n       "))
    };
    numbered.map(row).collect()
}
