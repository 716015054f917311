//! The call stacks as a picture: each call is a bar under its caller, as wide as its share of the time.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Sample, title};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 10.0;
const HEADING_HEIGHT: usize = 36;
const ROW_HEIGHT: usize = 20;
const CHARACTER_WIDTH: f64 = 7.3;
const NARROWEST: f64 = 0.5;

#[derive(Default)]
struct Call {
    ticks: u64,
    is_native: bool,
    callees: BTreeMap<String, Call>,
}

struct Picture {
    bars: String,
    total: u64,
    rows: usize,
}

/// Text that XML can hold. It has no way to write most control characters.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// Ruby code is in warm colours and native methods in blue. A name always has the same shade.
fn colour(name: &str, is_native: bool) -> String {
    let shade = name.bytes().fold(0u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into())) % 35;
    format!("hsl({},75%,74%)", shade + if is_native { 185 } else { 12 })
}

impl Picture {
    fn width_of(&self, call: &Call) -> f64 {
        (WIDTH - 2.0 * MARGIN) * call.ticks as f64 / self.total as f64
    }

    fn add_callees(&mut self, caller: &Call, mut x: f64, row: usize) {
        for (name, call) in &caller.callees {
            if self.width_of(call) >= NARROWEST {
                self.add_bar(name, call, x, row);
                self.add_callees(call, x, row + 1);
            }
            x += self.width_of(call);
        }
    }

    fn add_bar(&mut self, name: &str, call: &Call, x: f64, row: usize) {
        let (width, y) = (self.width_of(call), HEADING_HEIGHT + row * ROW_HEIGHT);
        let text = format!("{name} {:.1}%", 100.0 * call.ticks as f64 / self.total as f64);
        let label = match ((width - 6.0) / CHARACTER_WIDTH) as usize {
            room if room >= text.chars().count() => text.clone(),
            ..4 => String::new(),
            room => text.chars().take(room - 1).chain(['…']).collect(),
        };
        self.rows = self.rows.max(row + 1);
        _ = writeln!(
            self.bars,
            r#"<g><title>{}</title><rect x="{x:.1}" y="{y}" width="{width:.1}" height="{ROW_HEIGHT}" fill="{}" stroke="white"/><text x="{:.1}" y="{}">{}</text></g>"#,
            escaped(&text),
            colour(name, call.is_native),
            x + 3.0,
            y + 14,
            escaped(&label),
        );
    }
}

pub fn draw(samples: &[Sample]) -> String {
    let mut root = Call::default();
    for (stack, ticks) in samples {
        root.ticks += ticks;
        let mut call = &mut root;
        for location in stack.iter().rev() {
            call = call.callees.entry(title(location)).or_default();
            call.ticks += ticks;
            call.is_native = location.is_native;
        }
    }
    let mut picture = Picture { bars: String::new(), total: root.ticks, rows: 0 };
    picture.add_callees(&root, MARGIN, 0);
    let height = HEADING_HEIGHT + picture.rows * ROW_HEIGHT + MARGIN as usize;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="monospace" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="{MARGIN}" y="22">{} samples. Each call is under its caller, and as wide as its share of the time. Native methods are blue.</text>
{}</svg>
"#,
        root.ticks, picture.bars
    )
}
