//! The native half of `readline`: editing one line at a terminal.
//!
//! `module Readline`
//!
//! Reads lines from a person, with editing, history and completion.

use std::cell::RefCell;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Context, EditMode, Editor};

use crate::builtins::errno::{OrRaise, system_error};
use crate::builtins::io::flush_standard_output;
use crate::runtime::prelude::*;
use crate::runtime::unwind::Pending;
use crate::system::sandbox::{self, Access};

struct Assistant<'a> {
    complete: &'a Block,
    /// What the block raised, which ends the editing.
    failure: &'a RefCell<Option<Pending>>,
}

impl Assistant<'_> {
    fn ask(&self, line: &str, cursor: usize) -> Result<(usize, Vec<String>)> {
        let answer = self.complete.call2(line, cursor)?.to_ary()?;
        let start = answer.shift().unwrap_or_default().to_i64()?.clamp(0, cursor as i64) as usize;
        let words = answer.iter().map(|word| Ok(word.to_s()?.to_text())).collect::<Result<_>>()?;
        Ok((line.floor_char_boundary(start), words))
    }
}

impl Completer for Assistant<'_> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        self.ask(line, cursor).map_err(|unwind| {
            self.failure.replace(Some(unwind.pause()));
            ReadlineError::Eof
        })
    }
}

impl rustyline::hint::Hinter for Assistant<'_> {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Assistant<'_> {}
impl rustyline::validate::Validator for Assistant<'_> {}
impl rustyline::Helper for Assistant<'_> {}

/// `private Readline.edit(prompt, history, uses_vi) { |line, cursor| ... } -> String, false or nil`
///
/// Reads a line, or gives nil at the end of input and false for Control-C. The block gives the offset at which
/// completions start, followed by the completions.
pub fn edit(prompt: Str, history: Array, uses_vi: bool, complete: &Block) -> Result {
    sandbox::permit(Access::Files).or_raise()?;
    let entries = history.iter().map(|entry| Ok(entry.to_str()?.to_text())).collect::<Result<Vec<String>>>()?;
    let failure = RefCell::new(None);
    let read = || {
        let mode = if uses_vi { EditMode::Vi } else { EditMode::Emacs };
        let builder = Config::builder().edit_mode(mode).completion_type(CompletionType::List);
        let config = builder.max_history_size(entries.len().max(1))?.build();
        let mut editor = Editor::with_history(config.clone(), MemHistory::with_config(&config))?;
        editor.set_helper(Some(Assistant { complete, failure: &failure }));
        entries.iter().try_for_each(|entry| editor.add_history_entry(entry).map(drop))?;
        editor.readline(&prompt.to_text())
    };
    flush_standard_output();
    match read() {
        Ok(line) => Ok(line.into()),
        Err(ReadlineError::Eof) => failure.take().map_or(Ok(NIL), |pending| Err(pending.resume())),
        Err(ReadlineError::Interrupted) => Ok(FALSE),
        Err(ReadlineError::Io(error)) => Err(system_error(&error, "")),
        Err(other) => raise!(IOError, "{other}"),
    }
}
