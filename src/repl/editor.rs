//! Line editing: reading a whole entry, with indentation, colours, completion and history.

use std::borrow::Cow;
use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext, EventHandler, KeyCode, KeyEvent,
    Modifiers, RepeatCount,
};

use super::{completion, history};
use crate::builtins::kernel::variables::local_names;
use crate::builtins::proc::binding::Binding;
use crate::report::wants_colour;
use crate::runtime::prelude::*;
use crate::syntax;
use crate::syntax::outline::{Role, outline};

const PROMPT: &str = ">> ";
const INDENT: &str = "  ";

pub enum Line {
    Entry(String),
    Cancelled,
    End,
}

pub struct Input {
    binding: Gc<Binding>,
    shared: Shared,
    /// There is none when the input is not a terminal.
    editor: Option<Editor<Assistant, DefaultHistory>>,
    history: Option<PathBuf>,
}

/// What the key handlers, which rustyline keeps apart from the rest, need to see.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    locals: Vec<Sym>,
    /// Text to put in place of the line so far. A key handler can give only one command, and only completion can
    /// both replace text and move the cursor, so the handler leaves the text here and asks for completion.
    rewrite: Option<(usize, String)>,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_unfinished(&self, entry: &str) -> bool {
        let is_command = ["doc ", "help "].iter().any(|command| entry.starts_with(command));
        !is_command
            && (entry.ends_with('\\')
                || syntax::parse(entry.as_bytes(), self.state().locals.clone()).is_err_and(|error| error.unfinished))
    }

    /// The indentation for a line that follows `before` and starts with `line`. Inside a literal there is none to add.
    fn indentation(&self, before: &str, line: &str) -> Option<String> {
        let depth = outline(before.as_bytes(), self.state().locals.clone()).depth?;
        let word =
            line.split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap_or_default();
        let closes = line.starts_with(['}', ']', ')'])
            || matches!(word, "end" | "else" | "elsif" | "when" | "in" | "rescue" | "ensure");
        Some(" ".repeat(PROMPT.len()) + &INDENT.repeat(depth.saturating_sub(usize::from(closes))))
    }

    /// Indents the line that `typed` ends in, and goes on to a new one if asked.
    fn rewrite(&self, typed: &str, starts_line: bool) -> Cmd {
        let start = typed.rfind('\n').map_or(0, |newline| newline + 1);
        let (before, line) = typed.split_at(start);
        let indentation = self.indentation(before, line.trim_start()).filter(|_| start > 0);
        let mut text = indentation.map_or(line.to_owned(), |indentation| indentation + line.trim_start());
        if starts_line {
            text += &format!("\n{}", self.indentation(&format!("{typed}\n"), "").unwrap_or_default());
        }
        self.state().rewrite = Some((start, text));
        Cmd::Complete
    }
}

impl ConditionalEventHandler for Shared {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let typed = &context.line()[..context.pos()];
        match event.get(0)?.0 {
            KeyCode::Char(key @ ('d' | '}' | ']')) => {
                let typed = format!("{typed}{key}");
                matches!(typed.rsplit_once('\n')?.1.trim_start(), "end" | "}" | "]")
                    .then(|| self.rewrite(&typed, false))
            }
            _ if self.is_unfinished(context.line()) => Some(self.rewrite(typed, true)),
            _ => Some(Cmd::AcceptLine),
        }
    }
}

struct Assistant {
    binding: Gc<Binding>,
    shared: Shared,
    colour: bool,
}

impl rustyline::Helper for Assistant {}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..position];
        Ok(match self.shared.state().rewrite.take() {
            Some((start, text)) => (start, vec![text]),
            None if typed.is_empty() || typed.ends_with(char::is_whitespace) => (position, vec![INDENT.to_owned()]),
            None => completion::complete(typed, self.binding.env().frame()),
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if !self.colour {
            return line.into();
        }
        let (mut text, mut done) = (String::new(), 0);
        for (range, role) in outline(line.as_bytes(), self.shared.state().locals.clone()).parts {
            let code = match role {
                Role::Keyword => 32,
                Role::Constant => 34,
                Role::Variable => 36,
                Role::Number => 35,
                Role::Symbol => 33,
                Role::Text => 31,
            };
            if let (Some(between), Some(part)) = (line.get(done..range.start), line.get(range.clone())) {
                text += &format!("{between}\x1b[{code}m{part}\x1b[m");
                done = range.end;
            }
        }
        (text + &line[done..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.colour && kind != CmdKind::MoveCursor
    }
}

impl Input {
    pub fn new(binding: &Gc<Binding>) -> rustyline::Result<Input> {
        let mut input = Input { binding: binding.clone(), shared: Shared::default(), editor: None, history: None };
        if !std::io::stdin().is_terminal() {
            return Ok(input);
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(history::MAX_ENTRIES)?;
        let editor = input.editor.insert(Editor::with_config(config.build())?);
        editor.set_helper(Some(Assistant {
            binding: binding.clone(),
            shared: input.shared.clone(),
            colour: wants_colour(&std::io::stdout()),
        }));
        for key in [
            KeyEvent(KeyCode::Enter, Modifiers::NONE),
            KeyEvent::ctrl('J'),
            KeyEvent::from('d'),
            KeyEvent::from('}'),
            KeyEvent::from(']'),
        ] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(input.shared.clone())));
        }
        input.history = history::path();
        // A history that is missing or cannot be read is no reason not to start.
        input.history.iter().for_each(|path| _ = editor.load_history(path));
        Ok(input)
    }

    pub fn read(&mut self) -> rustyline::Result<Line> {
        self.shared.state().locals = local_names(self.binding.env().frame());
        let Some(editor) = &mut self.editor else { return self.read_piped() };
        let entry = loop {
            match editor.readline(PROMPT) {
                Ok(entry) => break entry,
                Err(ReadlineError::Interrupted) => return Ok(Line::Cancelled),
                Err(ReadlineError::Eof) => return Ok(Line::End),
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {}
                Err(error) => return Err(error),
            }
        };
        if !entry.trim().is_empty() && editor.add_history_entry(&entry)? {
            self.history.iter().for_each(|path| _ = editor.append_history(path));
        }
        Ok(Line::Entry(entry))
    }

    fn read_piped(&self) -> rustyline::Result<Line> {
        let mut bytes = Vec::new();
        loop {
            let count = std::io::stdin().lock().read_until(b'\n', &mut bytes)?;
            let entry = String::from_utf8_lossy(&bytes);
            if count == 0 || !self.shared.is_unfinished(entry.trim_end_matches(['\r', '\n'])) {
                return Ok(if bytes.is_empty() { Line::End } else { Line::Entry(entry.into_owned()) });
            }
        }
    }
}
