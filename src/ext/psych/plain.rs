//! The quick way to load a text that has no tags: values are built straight from its events, with no tree of nodes.

use std::collections::HashMap;

use libyaml_safer::EventData;

use super::events::{Events, exported};
use crate::builtins::string::deduplicate;
use crate::runtime::prelude::*;

struct Builder<'a> {
    events: Events,
    scanner: &'a Value,
    anchors: HashMap<String, Value>,
    follows_aliases: bool,
    symbolizes: bool,
    freezes: bool,
}

/// `Psych::LibYAML.plain_document(text, scanner, aliases, symbolize_names, freeze) -> Array or nil`
///
/// Returns an array that holds the first document, if there is one. Returns nil if the document needs the tree of
/// nodes, because it has a tag or an alias that cannot be followed.
///
/// ```ruby
/// Psych.load("a: [1]")  # => {"a" => [1]}
/// ```
pub fn plain_document(
    this: &Value,
    text: Str,
    scanner: &Value,
    follows_aliases: bool,
    symbolizes: bool,
    freezes: bool,
) -> Result<Option<Array>> {
    let events = Events::new(this, &text, &NIL)?;
    let mut builder = Builder { events, scanner, anchors: HashMap::new(), follows_aliases, symbolizes, freezes };
    let documents = Array::new();
    loop {
        match builder.next()? {
            EventData::StreamStart { .. } | EventData::DocumentStart { .. } => {}
            EventData::DocumentEnd { .. } | EventData::StreamEnd => return Ok(Some(documents)),
            event => match builder.value(event)? {
                Some(document) => documents.push(document),
                None => return Ok(None),
            },
        }
    }
}

/// Each method gives `None` on meeting something that needs the tree.
impl Builder<'_> {
    fn next(&mut self) -> Result<EventData> {
        Ok(self.events.read()?.data)
    }

    fn remember(&mut self, anchor: Option<String>, value: &Value) {
        if let Some(anchor) = anchor {
            self.anchors.insert(anchor, value.clone());
        }
    }

    fn value(&mut self, event: EventData) -> Result<Option<Value>> {
        let value = match event {
            EventData::Alias { anchor } if self.follows_aliases => return Ok(self.anchors.get(&anchor).cloned()),
            EventData::Scalar { tag: None, anchor, value, quoted_implicit, .. } => {
                Some(self.scalar(&value, quoted_implicit, anchor)?)
            }
            EventData::SequenceStart { tag: None, anchor, .. } => self.sequence(anchor)?,
            EventData::MappingStart { tag: None, anchor, .. } => self.mapping(anchor)?,
            _ => None,
        };
        if let Some(value) = value.as_ref().filter(|_| self.freezes) {
            value.set_frozen();
        }
        Ok(value)
    }

    fn scalar(&mut self, text: &str, is_quoted: bool, anchor: Option<String>) -> Result {
        let text = exported(text)?;
        let mut value = if is_quoted { text } else { self.scanner.send(sym!("tokenize"), &[text])? };
        if let Some(string) = value.cast::<Str>().filter(|_| self.freezes) {
            value = deduplicate(string).into();
        }
        self.remember(anchor, &value);
        Ok(value)
    }

    fn sequence(&mut self, anchor: Option<String>) -> Result<Option<Value>> {
        let array = Array::new();
        self.remember(anchor, &array);
        loop {
            let event = self.next()?;
            if event == EventData::SequenceEnd {
                return Ok(Some(array.into()));
            }
            let Some(item) = self.value(event)? else { return Ok(None) };
            array.push(item);
        }
    }

    fn mapping(&mut self, anchor: Option<String>) -> Result<Option<Value>> {
        let hash = Hash::new();
        self.remember(anchor, hash.as_value());
        loop {
            let event = self.next()?;
            if event == EventData::MappingEnd {
                return Ok(Some(hash.into()));
            }
            let Some(key) = self.value(event)? else { return Ok(None) };
            let event = self.next()?;
            let is_list = matches!(event, EventData::SequenceStart { .. });
            let Some(value) = self.value(event)? else { return Ok(None) };
            match key.cast::<Str>() {
                Some(name) if &*name.bytes() == b"<<" => merge(&hash, &key, value, is_list)?,
                Some(name) if self.symbolizes => hash.insert(Symbol::named(name), value)?,
                Some(name) => hash.insert(deduplicate(name), value)?,
                None => hash.insert(key, value)?,
            }
        }
    }
}

/// Adds the pairs of a mapping, or of a list of them in which the earlier ones win. Anything else is an ordinary value.
fn merge(hash: &Hash, key: &Value, value: Value, is_list: bool) -> Result<()> {
    let sources = value.cast::<Array>().filter(|_| is_list).map_or_else(|| vec![value.clone()], Array::to_vec);
    if !sources.iter().all(|source| source.cast::<Hash>().is_some()) {
        return hash.insert(key.clone(), value);
    }
    for source in sources.iter().rev().filter_map(Value::cast::<Hash>) {
        source.copy().iter().try_for_each(|(key, value)| hash.insert(key, value))?;
    }
    Ok(())
}
