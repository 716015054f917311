//! An exception as Ruby prints it.

use crate::builtins::kernel::interpreter::program_name;
use crate::runtime::callers::caller_position;
use crate::runtime::prelude::*;

const BOLD: &str = "\x1b[1m";
const UNDERLINED: &str = "\x1b[1;4m";
const RESET: &str = "\x1b[m";
/// How much of the two ends of a stack overflow's backtrace is shown.
const OVERFLOW_HEAD: usize = 8;
const OVERFLOW_TAIL: usize = 4;

fn highlight_option(keywords: Keywords) -> Result<bool> {
    match keywords.get(sym!("highlight")).unwrap_or_default() {
        option if matches!(option.view(), View::Nil | View::Bool(_)) => Ok(option.is_truthy()),
        option => raise!(ArgumentError, "expected true or false as highlight: {}", option.inspect()?),
    }
}

/// `Exception#detailed_message(highlight: false, **options) -> String`
///
/// Returns the message with the class after its first line. Define it to add advice to an error's report.
///
/// ```ruby
/// KeyError.new("lost").detailed_message  # => "lost (KeyError)"
/// ```
pub fn detailed_message(this: &Value, keywords: Keywords) -> Result<String> {
    let message = this.try_send(sym!("message"), &[])?.unwrap_or_default().try_str()?;
    Ok(decorate(
        &message.map(|message| message.to_text()).unwrap_or_default(),
        &this.class(),
        highlight_option(keywords)?,
    ))
}

fn decorate(message: &str, class: &Module, highlight: bool) -> String {
    let [bold, underlined, reset] = if highlight { [BOLD, UNDERLINED, RESET] } else { [""; 3] };
    if message.is_empty() {
        let name = if class.is(Builtin::RuntimeError) { "unhandled exception".to_owned() } else { class.to_string() };
        return format!("{underlined}{name}{reset}");
    }
    let suffix = class.name().map(|name| format!(" ({underlined}{name}{reset}{bold})")).unwrap_or_default();
    let lines = message.split('\n').enumerate().map(|(index, line)| match line {
        _ if index == 0 => format!("{bold}{line}{suffix}{reset}"),
        "" => String::new(),
        _ => format!("{bold}{line}{reset}"),
    });
    lines.collect::<Vec<String>>().join("\n")
}

/// The exception's backtrace as text, from whatever its `backtrace` method says.
pub fn backtrace_lines(exception: &Value) -> Result<Vec<String>> {
    let lines = exception.send(sym!("backtrace"), &[])?.downcast::<Array>().unwrap_or_default();
    Ok(lines.iter().filter_map(|line| line.cast::<Str>().map(Str::to_text)).collect())
}

/// `place: message (Class)`, with a newline at the end.
pub fn headline(exception: &Value, place: Option<&String>, options: &Hash) -> Result<String> {
    let args = Vec::from_iter((!options.is_empty()).then(|| Value::from(options.copy())));
    let detailed = match exception.find_method(sym!("detailed_message")) {
        Some(method) => method
            .call(exception, &Args { values: &args, has_keywords: !options.is_empty(), block: None })?
            .try_str()?,
        None => None,
    };
    let text = match detailed {
        Some(text) => text.to_text(),
        None => decorate("", &exception.class(), highlight_option(Keywords(Some(options)))?),
    };
    let place = match (place, caller_position()) {
        (Some(place), _) => place.clone(),
        (None, Some(position)) => position.source.name.to_text(),
        (None, None) => program_name().to_s()?.to_text(),
    };
    Ok(format!("{place}: {text}{}", if text.ends_with('\n') { "" } else { "\n" }))
}

/// The exception and its causes, each once.
pub fn with_causes(exception: &Value) -> Vec<Value> {
    let mut chain = vec![exception.clone()];
    while let Some(cause) =
        chain.last().and_then(super::cause).filter(|cause| !cause.is_nil() && !chain.iter().any(|seen| seen.is(cause)))
    {
        chain.push(cause);
    }
    chain
}

/// The text that Ruby prints for an uncaught exception, with the innermost call first unless it is `reversed`.
pub fn plain_report(exception: &Value, options: &Hash, reversed: bool) -> Result<String> {
    let mut sections = Vec::new();
    for error in with_causes(exception) {
        let lines = backtrace_lines(&error)?;
        let width = (lines.len().max(2) - 1).to_string().len() + 4;
        let entry = |(index, line): (usize, &String)| {
            if reversed { format!("\t{index:>width$}: from {line}\n") } else { format!("\tfrom {line}\n") }
        };
        let mut section: Vec<String> = lines.iter().enumerate().skip(1).map(entry).collect();
        if error.is_a(&Builtin::SystemStackError.module()) && section.len() > OVERFLOW_HEAD + OVERFLOW_TAIL + 5 {
            let hidden = OVERFLOW_HEAD..section.len() - OVERFLOW_TAIL;
            let note = format!("\t ... {} levels...\n", hidden.len());
            section.splice(hidden, [note]);
        }
        sections.push(headline(&error, lines.first(), options)?);
        sections.extend(section);
    }
    if reversed {
        let title = if highlight_option(Keywords(Some(options)))? {
            format!("{BOLD}Traceback{RESET}")
        } else {
            "Traceback".to_owned()
        };
        sections.push(format!("{title} (most recent call last):\n"));
        sections.reverse();
    }
    Ok(sections.concat())
}

/// `Exception#full_message(highlight: false, order: :top) -> String`
///
/// Returns the message, backtrace and causes as Ruby prints them for an exception that nothing rescues.
pub fn full_message(this: &Value, keywords: Keywords) -> Result<String> {
    let options = keywords.0.map(Hash::copy).unwrap_or_default();
    let reversed = match options.remove(&sym!("order").into())?.and_then(Value::non_nil) {
        None => false,
        Some(order) if let Some(name) = order.as_symbol().filter(|&name| name == "top" || name == "bottom") => {
            name == "bottom"
        }
        Some(order) => raise!(ArgumentError, "expected :top or :bottom as order: {}", order.inspect()?),
    };
    options.insert(sym!("highlight"), highlight_option(keywords)?)?;
    plain_report(this, &options, reversed)
}

/// `Exception.to_tty? -> true or false`
///
/// Returns whether reports of exceptions go to a terminal.
pub fn is_to_terminal() -> bool {
    std::io::IsTerminal::is_terminal(&std::io::stderr())
}
