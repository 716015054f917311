//! The read-eval-print loop.

mod completion;
mod editor;
mod history;

use std::cell::Cell;
use std::io::IsTerminal;

use self::editor::{Input, Line};
use crate::builtins::io::flush_all;
use crate::builtins::kernel::interpreter::description;
use crate::builtins::kernel::variables::local_names;
use crate::builtins::loading::require;
use crate::builtins::module::constants::constants;
use crate::builtins::module::listing::method_names;
use crate::builtins::proc::binding::Binding;
use crate::report::{self, Format};
use crate::runtime::library::main_object;
use crate::runtime::method::Visibility;
use crate::runtime::prelude::*;
use crate::runtime::source::Source;
use crate::runtime::unwind::Reason;
use crate::{doc, session};

/// A result that is longer than this is laid out over several lines.
const MAX_ONE_LINE: usize = 76;

const HELP: &str = "\
Type Ruby, and see its value. An unfinished entry continues on the next line.

  _           the last value
  doc NAME    documentation, as in `doc Array#bsearch` or `doc binary search`
  ls OBJECT   the methods, constants and variables of an object
  help        this text
  exit        leave; so does Ctrl-D

Tab completes names. Up and Down move through an entry's lines and the history, and
Ctrl-R searches the history. Ctrl-C cancels the entry, or interrupts running code.
";

thread_local! {
    /// Entries are numbered through the whole process, as if they were one file.
    static NEXT_LINE: Cell<i64> = const { Cell::new(1) };
}

/// The REPL at the top level.
pub fn run(format: Format) -> Result<()> {
    if std::io::stdin().is_terminal() {
        show(format!("{}. Type `help` for help.\n", description()))?;
    }
    converse(&Gc::builtin(Builtin::Binding, Binding::empty(&main_object())?), format, &mut |_, _| Ok(None))
}

/// Is given each entry that could be a command, as its first word and the rest. If it takes the entry, it says whether
/// the conversation ends.
pub type Commands<'a> = dyn FnMut(&str, &str) -> Result<Option<bool>> + 'a;

/// The REPL with more commands.
pub fn converse_with(binding: &Gc<Binding>, commands: &mut Commands) -> Result<()> {
    converse(binding, Format::Rich, commands)
}

pub fn show(text: String) -> Result<()> {
    main_object().send(sym!("print"), &[text.into()])?;
    flush_all()
}

fn converse(binding: &Gc<Binding>, format: Format, commands: &mut Commands) -> Result<()> {
    let mut input =
        Input::new(binding).map_err(|error| error!(IOError, "the REPL cannot use this terminal: {error}"))?;
    binding.set(sym!("_"), binding.get(sym!("_")).unwrap_or_default())?;
    loop {
        let entry = match input.read().map_err(|error| error!(IOError, "the REPL cannot read its input: {error}"))? {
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
    match (word, rest.trim()) {
        ("", _) => Ok(()),
        ("help", "") if is_command => show(HELP.to_owned()),
        ("doc" | "help", topic) if is_command => {
            let page = doc::look_up(topic.trim_matches(['"', '\'']), report::wants_colour(&std::io::stdout()));
            show(page.unwrap_or_else(|apology| apology + "\n"))
        }
        ("ls", "") if is_command => {
            show(list("locals", local_names(binding.env().frame())) + &members(binding.env().frame().this()))
        }
        ("ls", code) if is_command => show(members(&evaluate(binding, code)?)),
        _ => {
            let value = evaluate(binding, entry)?;
            binding.set(sym!("_"), value.clone())?;
            show(format!("=> {}\n", describe(&value)?))
        }
    }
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

fn list(title: &str, names: Vec<Sym>) -> String {
    let mut names: Vec<String> = names.iter().map(Sym::to_string).collect();
    names.sort();
    if names.is_empty() {
        String::new()
    } else {
        format!("{title}:\n{}", doc::wrap(names.iter().map(String::as_str), "  ", "  "))
    }
}

/// What `ls` shows: all that an object has beyond what every object has.
fn members(object: &Value) -> String {
    let is_public = |visibility: Visibility| visibility == Visibility::Public;
    let mut text = list("instance variables", object.visible_ivars().into_iter().map(|(name, _)| name).collect());
    if let Some(module) = object.cast::<Module>() {
        text += &list("constants", constants(module, Some(false)));
        text += &list(&format!("methods of {module} instances"), method_names(std::slice::from_ref(module), is_public));
    }
    let is_common =
        |module: &Module| module.is(Builtin::Object) || module.is(Builtin::Class) || module.is(Builtin::Module);
    for ancestor in object.dispatch_class().ancestors().into_iter().take_while(|module| !is_common(module)) {
        let title =
            if ancestor.is_singleton() { "singleton methods".to_owned() } else { format!("{ancestor} methods") };
        text += &list(&title, method_names(&[ancestor], is_public));
    }
    text
}
