//! Draws source lines with marks under them.
//!
//! ariadne is given only the marked lines, made safe for a terminal and cut to a readable length.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

use super::edits;
use crate::analysis::Fix;
use crate::runtime::backtrace::Location;
use crate::runtime::source::Source;
use crate::syntax::ast::Span;

/// Of a longer line, only about this many bytes around its first mark are shown.
const MAX_LINE: usize = 110;
const LEFT_CONTEXT: usize = 30;

pub struct Mark {
    pub source: Rc<Source>,
    pub span: Span,
    pub message: String,
}

/// The first mark is the error itself.
#[derive(Default)]
pub struct Explanation {
    pub marks: Vec<Mark>,
    /// Each piece of advice, with the source that its edits are in.
    pub helps: Vec<(Fix, Option<Rc<Source>>)>,
}

impl Mark {
    pub fn new(source: &Rc<Source>, span: Span, message: impl Into<String>) -> Mark {
        Mark { source: source.clone(), span, message: message.into() }
    }

    /// A mark on the call that a location has reached, without the opening of its block.
    pub fn at(location: &Location, message: &str) -> Mark {
        let text = location.code.source.text.get(location.span.range()).unwrap_or_default();
        let length = text
            .strip_suffix(b"{")
            .or(text.strip_suffix(b" d"))
            .or(text.strip_suffix(b")d").map(|_| &text[..text.len() - 1]));
        let length = length.unwrap_or(text).trim_ascii_end().len();
        Mark::new(&location.code.source, Span { end: location.span.start + length as u32, ..location.span }, message)
    }
}

/// The marked lines of one source, each at its own line number, with the others left empty.
struct Excerpt {
    text: String,
    /// Where each offset of the shown source went.
    offsets: BTreeMap<usize, usize>,
}

impl Excerpt {
    fn new(source: &Source, marks: &[&Mark]) -> Excerpt {
        let mut excerpt = Excerpt { text: String::new(), offsets: BTreeMap::new() };
        // Of several marks on a line the first decides what part is shown, so it is inserted last.
        let lines: BTreeMap<i64, u32> =
            marks.iter().rev().map(|mark| (source.line_number(mark.span.start), mark.span.start)).collect();
        let mut next_line = 1;
        for (number, anchor) in lines {
            excerpt.text += &"\n".repeat((number - next_line).clamp(0, 1 << 22) as usize);
            excerpt.add_line(&source.text, source.line_range(anchor), anchor as usize);
            next_line = number + 1;
        }
        excerpt
    }

    fn add_line(&mut self, text: &[u8], mut line: Range<usize>, anchor: usize) {
        line.start += if line.start == 0 && text.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
        line.end -= usize::from(text[line.clone()].ends_with(b"\r"));
        let boundary = |offset: usize| (offset..line.end).find(|&index| text[index] & 0xc0 != 0x80).unwrap_or(line.end);
        let start = if line.len() > MAX_LINE {
            boundary(anchor.saturating_sub(LEFT_CONTEXT).max(line.start))
        } else {
            line.start
        };
        let end = boundary((start + MAX_LINE).min(line.end));
        self.text += if start > line.start { "..." } else { "" };
        let mut offset = start;
        for chunk in text[start..end].utf8_chunks() {
            let characters = chunk.valid().chars().map(|character| (character.len_utf8(), printable(character)));
            for (length, shown) in characters.chain(chunk.invalid().iter().map(|byte| (1, format!("\\x{byte:02X}")))) {
                self.offsets.insert(offset, self.text.len());
                self.text += &shown;
                offset += length;
            }
        }
        self.offsets.insert(offset, self.text.len());
        self.text += if end < line.end { "...\n" } else { " \n" };
    }

    /// Where a span is in the excerpt. One that runs over several lines is cut to its first.
    fn locate(&self, source: &Source, span: Span) -> Option<Range<usize>> {
        let line = source.line_range(span.start);
        let find =
            |offset: usize| self.offsets.range(line.start..=offset.min(line.end)).next_back().map(|(_, &shown)| shown);
        let start = find(span.start as usize)?;
        Some(start..find(span.end.max(span.start) as usize)?.max(self.text.ceil_char_boundary(start + 1)))
    }
}

/// A character as it can safely be shown. Those that would move the cursor or reorder the line are escaped.
pub fn printable(character: char) -> String {
    match character {
        '\t' => "\t".to_owned(),
        '\x1b' => "\\e".to_owned(),
        '\0'..='\x1f' | '\x7f' => format!("\\x{:02X}", character as u32),
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' => {
            format!("\\u{:04X}", character as u32)
        }
        _ => character.to_string(),
    }
}

pub fn printable_text(text: &str) -> String {
    text.chars().map(printable).collect()
}

impl Explanation {
    pub fn help(&mut self, text: impl Into<String>) {
        self.helps.push((Fix::new(text, []), None));
    }

    pub fn help_if(&mut self, applies: bool, text: &str) {
        if applies {
            self.help(text);
        }
    }

    pub fn fix(&mut self, source: &Rc<Source>, fix: Fix) {
        self.helps.push((fix, Some(source.clone())));
    }

    /// Whether it says no more than where the error was raised.
    pub fn is_bare(&self) -> bool {
        self.marks.iter().all(|mark| mark.message == super::RAISED_HERE) && self.helps.is_empty()
    }

    /// Changes what the error's own mark says.
    pub fn label(&mut self, message: impl Into<String>) {
        if let Some(first) = self.marks.first_mut() {
            first.message = message.into();
        }
    }

    pub fn draw(&self, colour: bool) -> String {
        let (mut labels, mut texts) = (Vec::new(), Vec::<(String, String)>::new());
        let mut first_place = None;
        for (index, mark) in self.marks.iter().enumerate() {
            let same_source: Vec<&Mark> =
                self.marks.iter().filter(|other| Rc::ptr_eq(&other.source, &mark.source)).collect();
            let (name, excerpt) =
                (printable_text(&mark.source.name.to_text()), Excerpt::new(&mark.source, &same_source));
            let clashes = texts.iter().any(|(known, text)| *known == name && *text != excerpt.text);
            let name = if clashes { format!("{name} (earlier)") } else { name };
            if let Some(range) = excerpt.locate(&mark.source, mark.span) {
                first_place.get_or_insert((name.clone(), range.clone()));
                let label = Label::new((name.clone(), range)).with_message(printable_text(&mark.message));
                labels.push((mark.span.start, label.with_color(if index == 0 { Color::Red } else { Color::Cyan })));
                texts.push((name, excerpt.text));
            }
        }
        let Some(place) = first_place else { return String::new() };
        labels.sort_by_key(|&(start, _)| start);
        let config = Config::default().with_color(colour).with_index_type(IndexType::Byte);
        let report = Report::build(ReportKind::Error, place)
            .with_config(config)
            .with_labels(labels.into_iter().map(|(_, label)| label));
        let mut drawn = Vec::new();
        _ = report.finish().write(ariadne::sources(texts), &mut drawn);
        // ariadne's first line is a title, for which Ruby's own line stands.
        let drawn = String::from_utf8_lossy(&drawn);
        let helps = self.helps.iter().map(|(fix, source)| {
            let title = if colour { "\x1b[1;36mhelp:\x1b[m" } else { "help:" };
            let edited = source.as_ref().map(|source| edits::draw(source, &fix.edits, colour));
            format!("{title} {}\n{}", printable_text(&fix.advice), edited.unwrap_or_default())
        });
        drawn.lines().skip(1).map(|line| format!("{}\n", line.trim_end())).chain(helps).collect()
    }
}
