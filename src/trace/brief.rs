//! Short descriptions of values. They pass over a program's own `inspect`, which could change what it does.

use crate::runtime::prelude::*;

const MAX_ITEMS: usize = 8;
const MAX_DEPTH: usize = 3;
const MAX_TEXT: usize = 60;

pub fn brief(value: &Value) -> Result<String> {
    describe(value, 0)
}

fn describe(value: &Value, depth: usize) -> Result<String> {
    let inner = |value: &Value| describe(value, depth + 1);
    let shown = if depth < MAX_DEPTH { MAX_ITEMS >> depth } else { 0 };
    if let Some(array) = value.cast::<Array>() {
        // A loop usually works at the end of an array.
        let start = if array.len() > shown { shown.div_ceil(2) } else { shown };
        let positions =
            (0..start.min(array.len())).chain(array.len().saturating_sub(shown - start).max(start)..array.len());
        let mut items = positions.map(|index| inner(&array.get(index).into())).collect::<Result<Vec<String>>>()?;
        if array.len() > items.len() {
            items.insert(start.min(items.len()), format!("... {} more", array.len() - items.len()));
        }
        Ok(format!("[{}]", items.join(", ")))
    } else if let Some(hash) = value.cast::<Hash>() {
        let pair = |(key, value): (Value, Value)| match key.as_symbol() {
            Some(name) => Ok(format!("{name}: {}", inner(&value)?)),
            None => Ok(format!("{} => {}", inner(&key)?, inner(&value)?)),
        };
        Ok(format!("{{{}}}", joined(hash.iter().take(shown).map(pair), hash.len())?))
    } else if let Some(text) = value.cast::<Str>().filter(|text| text.len() > MAX_TEXT) {
        let start = text.byte_slice(0..MAX_TEXT).to_text();
        Ok(format!("{:?}... ({} bytes)", start.trim_end_matches(char::REPLACEMENT_CHARACTER), text.len()))
    } else if has_library_inspect(value) {
        let text = value.inspect().map(|text| text.to_text());
        let text = text.or_else(|unwind| unwind.rescue(Builtin::StandardError).map(|_| value.default_to_s()))?;
        let end = text.floor_char_boundary(2 * MAX_TEXT);
        Ok(if end < text.len() { format!("{}...", &text[..end]) } else { text })
    } else {
        let variables = value.visible_ivars();
        let field = |(name, value): &(Sym, Value)| Ok(format!("{name}={}", inner(value)?));
        let fields = joined(variables.iter().take(shown).map(field), variables.len())?;
        Ok(format!("#<{}{}{fields}>", value.class(), if fields.is_empty() { "" } else { " " }))
    }
}

fn has_library_inspect(value: &Value) -> bool {
    value.find_method(sym!("inspect")).is_some_and(|method| {
        !method.defined_in.is(Builtin::Kernel) && method.code().is_none_or(|code| code.source.is_embedded)
    })
}

fn joined(shown: impl Iterator<Item = Result<String>>, total: usize) -> Result<String> {
    let mut items = shown.collect::<Result<Vec<String>>>()?;
    if total > items.len() {
        items.push(format!("... {} more", total - items.len()));
    }
    Ok(items.join(", "))
}
