//! `ok = a and b`, which assigns only `a`.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (Kind::And(left, right) | Kind::Or(left, right)) = &node.kind else { return None };
    let (word, sign) = if matches!(node.kind, Kind::And(..)) { ("and", "&&") } else { ("or", "||") };
    let (target, _) = left.assignment()?;
    let keyword = tree.find(left.span.until(right.span), word)?;
    (right.is_pure() && tree.is_discarded(node)).then(|| {
        let message = format!("{} gets only what is before `{word}`", tree.quote(target.span));
        Finding::new(keyword, message, format!("`{word}` binds more loosely than `=`"))
            .fix(format!("write `{sign}`"), [Edit::replace(keyword, sign)])
    })
}
