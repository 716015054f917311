//! Colours Ruby code, and results that look like it.

use crate::symbol::Sym;
use crate::syntax::outline::{Role, outline};

/// Longer text is left as it is.
const MAX_LENGTH: usize = 200_000;
const RESET: &str = "\x1b[m";

pub fn highlight(code: &str, locals: Vec<Sym>) -> String {
    if code.len() > MAX_LENGTH {
        return code.to_owned();
    }
    let (mut text, mut done) = (String::new(), 0);
    let mut previous = None;
    for (range, role) in outline(code.as_bytes(), locals).parts {
        let colour = match role {
            Role::Keyword => 32,
            Role::Constant => 34,
            Role::Variable => 36,
            Role::Number => 35,
            Role::Symbol => 33,
            Role::Text => 31,
        };
        if let (Some(between), Some(part)) = (code.get(done..range.start), code.get(range.clone())) {
            // The quotes and the text of a string are one run of colour.
            if between.is_empty() && previous == Some(role) {
                text.insert_str(text.len() - RESET.len(), part);
            } else {
                text += &format!("{between}\x1b[{colour}m{part}{RESET}");
                previous = Some(role);
            }
            done = range.end;
        }
    }
    text + &code[done..]
}
