//! The variables of a frame, as the trace shows them.

use super::brief::brief;
use crate::runtime::frame::Frame;
use crate::runtime::prelude::*;

/// The name of each local and instance variable, and a description of its value.
#[derive(Default)]
pub struct Snapshot(Vec<(String, String)>);

/// The name that the program knows a slot by, if any.
fn visible_name(name: Sym) -> Option<String> {
    match name.bytes() {
        b"%it" => Some("it".to_owned()),
        [b'%', ..] => None,
        _ => Some(name.to_string()),
    }
}

fn listed<'a>(variables: impl Iterator<Item = &'a (String, String)>) -> Option<String> {
    let texts: Vec<String> = variables.map(|(name, value)| format!("{name} = {value}")).collect();
    (!texts.is_empty()).then(|| texts.join(", "))
}

/// What follows each use of a variable in a line.
fn uses<'a>(line: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    let is_word = |character: char| character.is_alphanumeric() || "_@$.".contains(character);
    line.match_indices(name).filter_map(move |(start, _)| {
        let after = &line[start + name.len()..];
        let is_whole = !line[..start].ends_with(is_word) && !after.starts_with(|next| is_word(next) && next != '.');
        is_whole.then(|| after.trim_start())
    })
}

fn is_assigned(line: &str, name: &str) -> bool {
    uses(line, name).any(|after| {
        let after = after.trim_start_matches(['+', '-', '*', '/', '%', '|', '&']);
        after.strip_prefix('=').is_some_and(|value| !value.starts_with(['=', '~', '>']))
    })
}

impl Snapshot {
    pub fn of(frame: &Frame) -> Result<Snapshot> {
        let locals = frame.enclosing().flat_map(Frame::variables).map(|(name, variable)| (name, variable.get()));
        let mut described: Vec<(String, String)> = Vec::new();
        for (name, value) in locals.collect::<Vec<_>>().into_iter().chain(frame.this().visible_ivars()) {
            if let Some(name) = visible_name(name).filter(|name| described.iter().all(|(inner, _)| inner != name)) {
                described.push((name, brief(&value)?));
            }
        }
        Ok(Snapshot(described))
    }

    /// The variables that have changed or that `line` assigns, unless the line itself spells out the value.
    pub fn changes_since(&self, before: &Snapshot, line: &str) -> Option<String> {
        listed(self.0.iter().filter(|&variable @ (name, value)| {
            (!before.0.contains(variable) || is_assigned(line, name)) && line != format!("{name} = {value}")
        }))
    }

    pub fn named_in(&self, line: &str) -> Option<String> {
        listed(self.0.iter().filter(|(name, _)| uses(line, name).next().is_some()))
    }
}

/// The parameters of a frame, with their values.
pub fn arguments(frame: &Frame) -> Result<String> {
    let signature = &frame.code().signature;
    let count = signature.first_keyword_slot() + signature.keywords.len() + usize::from(signature.keyword_rest);
    let describe = |(name, value): (Sym, Value)| {
        let value = brief(&value)?;
        Ok(visible_name(name).map_or_else(|| value.clone(), |name| format!("{name} = {value}")))
    };
    let values: Vec<_> = frame.variables().take(count).map(|(name, variable)| (name, variable.get())).collect();
    Ok(values.into_iter().map(describe).collect::<Result<Vec<String>>>()?.join(", "))
}
