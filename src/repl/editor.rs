//! Line editing: reading a whole entry, with indentation, colours, completion and history.

use std::borrow::Cow;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext, EventHandler,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::{colours, history};
use crate::symbol::Sym;
use crate::syntax;
use crate::syntax::outline::outline;

/// The later lines of an entry start with spaces as wide as the prompt, over which their numbers are drawn.
const MARGIN: &str = "      ";
const INDENT: &str = "  ";

pub enum Line {
    Entry(String),
    Cancelled,
    End,
}

/// Where the word being typed starts, and what it could become.
pub type Completions = (usize, Vec<String>);
type Complete = Box<dyn Fn(&str) -> Completions + Send>;

/// It knows nothing of values, so it can run on any thread.
pub struct LineEditor {
    editor: Editor<Assistant, DefaultHistory>,
    shared: Shared,
    history: Option<PathBuf>,
}

/// What the key handlers, which rustyline keeps apart from the rest, need to see.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    locals: Vec<Sym>,
    line_number: i64,
    complete: Option<Complete>,
    /// Text to put in place of the line so far. A key handler can give only one command, and only completion can
    /// both replace text and move the cursor, so the handler leaves the text here and asks for completion.
    rewrite: Option<(usize, String)>,
}

pub fn is_unfinished(entry: &str, locals: &[Sym]) -> bool {
    let is_command = ["doc", "help", "show_source", "edit", "history"].iter().any(|command| {
        let rest = entry.strip_prefix(command).and_then(|rest| rest.strip_prefix(' '));
        rest.is_some_and(|rest| !rest.starts_with('=')) && !locals.contains(&Sym::new(command))
    });
    !is_command
        && (entry.ends_with('\\')
            || syntax::parse(entry.as_bytes(), locals.to_vec()).is_err_and(|error| error.unfinished))
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The indentation for a line that follows `before` and starts with `line`. Inside a literal there is none to add.
    fn indentation(&self, before: &str, line: &str) -> Option<String> {
        let depth = outline(before.as_bytes(), self.state().locals.clone()).depth?;
        let word =
            line.split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap_or_default();
        let closes = line.starts_with(['}', ']', ')'])
            || matches!(word, "end" | "else" | "elsif" | "when" | "in" | "rescue" | "ensure");
        Some(MARGIN.to_owned() + &INDENT.repeat(depth.saturating_sub(usize::from(closes))))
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
            _ => {
                let is_inside = context.line()[context.pos()..].trim_end().contains('\n');
                let is_forced = event.get(0)?.1 == Modifiers::ALT;
                let goes_on = is_inside || is_forced || is_unfinished(context.line(), &self.state().locals);
                Some(if goes_on { self.rewrite(typed, true) } else { Cmd::AcceptLine })
            }
        }
    }
}

struct Assistant {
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
        let mut state = self.shared.state();
        if let Some((start, text)) = state.rewrite.take() {
            return Ok((start, vec![text]));
        }
        let is_in_literal = outline(typed.as_bytes(), state.locals.clone()).depth.is_none();
        let is_at_word = !typed.is_empty() && !typed.ends_with(char::is_whitespace);
        let is_at_topic = typed.trim_start().starts_with("doc ");
        let found = state.complete.as_ref().filter(|_| is_at_word || is_at_topic).map(|complete| complete(typed));
        Ok(match found {
            Some(found) if !is_in_literal || typed.contains("require") || typed.contains("#{") => found,
            // A tab that is pasted into a string is part of it.
            _ => (position, vec![if is_in_literal { "\t" } else { INDENT }.to_owned()]),
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let state = self.shared.state();
        let text = if self.colour { colours::highlight(line, state.locals.clone()) } else { line.to_owned() };
        let numbered =
            text.split('\n').zip(state.line_number..).map(|(line, number)| match line.strip_prefix(MARGIN) {
                Some(code) if number > state.line_number && number < 1000 => format!("{number:>3}.. {code}"),
                _ => line.to_owned(),
            });
        numbered.collect::<Vec<String>>().join("\n").into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.colour && kind != CmdKind::MoveCursor
    }
}

impl LineEditor {
    pub fn new() -> rustyline::Result<LineEditor> {
        // The highlighter also draws the line numbers, so it runs even where colour is not wanted.
        let mode = if std::io::stdout().is_terminal() { ColorMode::Forced } else { ColorMode::Disabled };
        let config = Config::builder().completion_type(CompletionType::List).color_mode(mode);
        let mut editor = Editor::with_config(config.max_history_size(history::MAX_ENTRIES)?.build())?;
        let shared = Shared::default();
        editor.set_helper(Some(Assistant { shared: shared.clone(), colour: super::has_colour() }));
        for key in [
            KeyEvent(KeyCode::Enter, Modifiers::NONE),
            KeyEvent(KeyCode::Enter, Modifiers::ALT),
            KeyEvent::ctrl('J'),
            KeyEvent::from('d'),
            KeyEvent::from('}'),
            KeyEvent::from(']'),
        ] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(shared.clone())));
        }
        let history = history::path();
        // A history that is missing or cannot be read is no reason not to start.
        history.iter().for_each(|path| _ = editor.load_history(path));
        Ok(LineEditor { editor, shared, history })
    }

    pub fn read(&mut self, line_number: i64, locals: Vec<Sym>, complete: Complete) -> rustyline::Result<Line> {
        *self.shared.state() = State { locals, line_number, complete: Some(complete), rewrite: None };
        let line = loop {
            match self.editor.readline(&format!("{line_number:>3}>> ")) {
                Ok(entry) => break Ok(Line::Entry(entry)),
                Err(ReadlineError::Interrupted) => break Ok(Line::Cancelled),
                Err(ReadlineError::Eof) => break Ok(Line::End),
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {}
                Err(error) => break Err(error),
            }
        };
        self.shared.state().complete = None;
        if let Ok(Line::Entry(entry)) = &line {
            self.remember(entry);
        }
        line
    }

    pub fn remember(&mut self, entry: &str) {
        if !entry.trim().is_empty() && self.editor.add_history_entry(entry).unwrap_or(false) {
            self.history.iter().for_each(|path| _ = self.editor.append_history(path));
        }
    }

    pub fn history(&self) -> Vec<String> {
        self.editor.history().iter().cloned().collect()
    }
}
