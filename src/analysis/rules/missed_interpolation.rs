//! `'#{name}'` in single quotes, and `"${name}"` or `"#(name)"` in any.

use super::prelude::*;
use crate::symbol::Sym;
use crate::syntax::is_word_byte;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    node.plain_text()?;
    let written = tree.text(node.span);
    let is_single = written.starts_with('\'');
    if !is_single && !written.starts_with('"') {
        return None;
    }
    let (opener, closer, start, end) =
        [("#{", '}'), ("${", '}'), ("#(", ')')].into_iter().find_map(|(opener, closer)| {
            let start = written.find(opener).filter(|&start| !written[..start].ends_with('\\'))?;
            let code = &written[start + opener.len()..];
            let name = &code[..code.bytes().take_while(|&byte| is_word_byte(byte) || byte == b'@').count()];
            let name = Sym::new(name);
            let is_known = tree.owner(name, node).is_some()
                || (name.bytes().starts_with(b"@") && !tree.writes(name, node).is_empty());
            is_known.then_some((opener, closer, start, start + opener.len() + code.find(closer)?))
        })?;
    // Text that is code, or a template, is meant to keep its marks.
    let takes_code = |around: &Node| {
        around.call().is_some_and(|call| ["eval", "sub", "system"].iter().any(|word| call.name.text().contains(word)))
    };
    let is_part_of_code = tree.parent(node).is_some_and(takes_code) || (is_single && written.contains('"'));
    if is_part_of_code || written.len() != node.span.range().len() {
        return None;
    }
    let at = |from: usize, to: usize| Span::new(node.span.start as usize + from, node.span.start as usize + to);
    let mut edits = Vec::new();
    if is_single {
        edits.extend([at(0, 1), at(written.len() - 1, written.len())].map(|quote| Edit::replace(quote, "\"")));
    }
    let (message, advice) = if opener == "#{" {
        ("single quotes do not interpolate".to_owned(), "use double quotes")
    } else {
        edits.extend([Edit::replace(at(start, start + 2), "#{"), Edit::replace(at(end, end + 1), "}")]);
        (format!("`{opener}{closer}` does not interpolate"), "write `#{}`, inside double quotes")
    };
    Some(Finding::new(at(start, end + 1), message, "this stays as it is written").fix(advice, edits))
}
