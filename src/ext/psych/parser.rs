//! Passes a text's events to a `Psych::Handler`.

use libyaml_safer::{EventData, TagDirective, VersionDirective};

use super::events::{Events, exported};
use crate::runtime::prelude::*;

/// `Psych::LibYAML.parse(text, path, handler, parser) -> nil`
///
/// Calls the handler's method for each event. The parser's `@index`, `@line` and `@column` are kept at the place reached.
///
/// ```ruby
/// Psych.parse("[1]").root.children.size  # => 1
/// ```
pub fn parse(this: &Value, text: Str, path: &Value, handler: &Value, parser: &Value) -> Result<()> {
    let mut events = Events::new(this, &text, path)?;
    let number = |count: u64| Value::from(count as usize);
    loop {
        let event = events.read()?;
        let (start, end) = (event.start_mark, event.end_mark);
        for (name, count) in [(sym!("@index"), end.index), (sym!("@line"), end.line), (sym!("@column"), end.column)] {
            parser.set_ivar(name, number(count));
        }
        handler.send(sym!("event_location"), &[start.line, start.column, end.line, end.column].map(number))?;
        announce(&event.data, handler)?;
        if event.data == EventData::StreamEnd {
            return Ok(());
        }
    }
}

fn announce(event: &EventData, handler: &Value) -> Result {
    let optional = |text: &Option<String>| text.as_deref().map_or(Ok(NIL), exported);
    match event {
        EventData::StreamStart { encoding } => handler.send(sym!("start_stream"), &[(*encoding as usize).into()]),
        EventData::StreamEnd => handler.send(sym!("end_stream"), &[]),
        EventData::DocumentStart { version_directive, tag_directives, implicit } => {
            let details = [version(*version_directive).into(), directives(tag_directives)?.into(), (*implicit).into()];
            handler.send(sym!("start_document"), &details)
        }
        EventData::DocumentEnd { implicit } => handler.send(sym!("end_document"), &[(*implicit).into()]),
        EventData::Alias { anchor } => handler.send(sym!("alias"), &[exported(anchor)?]),
        EventData::Scalar { anchor, tag, value, plain_implicit, quoted_implicit, style } => {
            let details = [
                exported(value)?,
                optional(anchor)?,
                optional(tag)?,
                (*plain_implicit).into(),
                (*quoted_implicit).into(),
                (*style as usize).into(),
            ];
            handler.send(sym!("scalar"), &details)
        }
        EventData::SequenceStart { anchor, tag, implicit, style } => {
            let details = [optional(anchor)?, optional(tag)?, (*implicit).into(), (*style as usize).into()];
            handler.send(sym!("start_sequence"), &details)
        }
        EventData::SequenceEnd => handler.send(sym!("end_sequence"), &[]),
        EventData::MappingStart { anchor, tag, implicit, style } => {
            let details = [optional(anchor)?, optional(tag)?, (*implicit).into(), (*style as usize).into()];
            handler.send(sym!("start_mapping"), &details)
        }
        EventData::MappingEnd => handler.send(sym!("end_mapping"), &[]),
    }
}

fn version(directive: Option<VersionDirective>) -> Array {
    directive.iter().flat_map(|version| [version.major, version.minor]).map(i64::from).collect()
}

fn directives(directives: &[TagDirective]) -> Result<Array> {
    let pairs = Array::new();
    for directive in directives {
        let pair: Array = [exported(&directive.handle)?, exported(&directive.prefix)?].into_iter().collect();
        pairs.push(pair);
    }
    Ok(pairs)
}
