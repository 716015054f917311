//! `warn`, and the Warning module that all warnings pass through.

use std::cell::Cell;

use crate::runtime::backtrace::Backtrace;
use crate::runtime::globals::global;
use crate::runtime::prelude::*;
use crate::runtime::warning::{DEPRECATIONS, STRICT_ABOUT_BLOCKS, VERBOSITY};

thread_local! {
    static EXPERIMENTAL: Cell<bool> = const { Cell::new(true) };
    static PERFORMANCE: Cell<bool> = const { Cell::new(false) };
}

type Switch = &'static std::thread::LocalKey<Cell<bool>>;

const CATEGORIES: [(&str, Switch); 4] = [
    ("deprecated", &DEPRECATIONS),
    ("experimental", &EXPERIMENTAL),
    ("performance", &PERFORMANCE),
    ("strict_unused_block", &STRICT_ABOUT_BLOCKS),
];

/// `module Warning`
///
/// Where warnings go. Extend it with a module that defines `warn` to filter or redirect them.
pub fn define(module: &Module) {
    module.as_value().dispatch_class().include(Builtin::Warning);
}

fn switch_of(category: &Value) -> Result<Switch> {
    let name = category.as_symbol().ok_or_else(|| category.wrong_type("Symbol"))?;
    CATEGORIES
        .into_iter()
        .find_map(|(known, switch)| (name == known).then_some(switch))
        .ok_or_else(|| error!(ArgumentError, "unknown category: {name}"))
}

/// `Warning.[](category) -> true or false`
///
/// Returns whether warnings of this category are shown.
pub fn is_enabled(category: &Value) -> Result<bool> {
    Ok(switch_of(category)?.get())
}

/// `Warning.[]=(category, on)`
///
/// Turns a category of warnings on or off.
pub fn set_enabled(category: &Value, on: bool) -> Result<()> {
    switch_of(category)?.set(on);
    Ok(())
}

/// `Warning.categories -> Array`
///
/// Returns the names of the categories.
pub fn categories() -> Array {
    CATEGORIES.into_iter().map(|(name, _)| Sym::new(name)).collect()
}

/// `Warning#warn(message, category: nil) -> nil`
///
/// Writes the message to `$stderr`, unless its category is off.
pub fn write(message: &Str, keywords: Keywords) -> Result<()> {
    let [category] = keywords.only(["category"])?;
    if !message.encoding().is_ascii_compatible() {
        raise!(EncodingCompatibilityError, "ASCII incompatible encoding: {}", message.encoding().name());
    }
    if category.and_then(Value::non_nil).map_or(Ok(true), |category| is_enabled(&category))? {
        crate::builtins::io::print::write_warning(&global(sym!("$stderr")).get()?, message)?;
    }
    Ok(())
}

fn append_lines(text: &Str, messages: &[Value]) -> Result<()> {
    for message in Array::from(messages).send(sym!("flatten"), &[])?.to_ary()?.iter() {
        let line = message.to_s()?;
        text.append(&line)?;
        if !line.bytes().ends_with(b"\n") {
            text.push_bytes(b"\n");
        }
    }
    Ok(())
}

/// `Kernel.#warn(*messages, uplevel: nil, category: nil) -> nil`
///
/// Writes each message on a line of its own to standard error, unless `$VERBOSE` is nil. With `uplevel`, the text
/// starts with the file and line of the caller that many levels up.
pub fn warn(this: &Value, messages: &[Value], keywords: Keywords) -> Result<()> {
    let [level, category] = keywords.only(["uplevel", "category"])?.map(|option| option.and_then(Value::non_nil));
    let is_symbol = |name: &Value| name.is_symbol();
    let category = category
        .map(|name| if is_symbol(&name) { Ok(name) } else { name.convert("Symbol", sym!("to_sym"), is_symbol) })
        .transpose()?;
    let lines = Str::from("");
    append_lines(&lines, messages)?;
    if VERBOSITY.get().is_none() || lines.is_empty() || !category.as_ref().map_or(Ok(true), is_enabled)? {
        return Ok(());
    }
    let text = Str::from("");
    if let Some(level) = level {
        let level =
            usize::try_from(level.to_i64()?).map_err(|_| error!(ArgumentError, "negative level for uplevel option"))?;
        let place = Backtrace::innermost(level.saturating_add(2))
            .0
            .get(level.saturating_add(1))
            .map(|location| format!("{}: ", location.position()));
        text.push_bytes(format!("{}warning: ", place.unwrap_or_default()).as_bytes());
    }
    text.append(&lines)?;
    let (warning, options) = (Builtin::Warning.value(), Hash::new());
    if this.is(warning) {
        return write(&text, Keywords::default());
    }
    options.insert(sym!("category"), category)?;
    let takes_category = warning.find_method(sym!("warn")).is_none_or(|method| method.arity() != 1);
    let values = [text.into(), options.into()];
    let args = Args { values: &values[..1 + usize::from(takes_category)], has_keywords: takes_category, block: None };
    warning.send_with(sym!("warn"), &args).map(drop)
}
