//! `(10..1).each`, which does nothing.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let range = match &node.kind {
        Kind::For { collection, .. } => collection,
        _ => node.call_to(&["each", "map", "to_a", "each_with_index", "sum"])?.receiver.as_ref()?,
    };
    let Kind::Range { first: Some(first), last: Some(last), exclusive } = &range.last_expression().kind else {
        return None;
    };
    let (from, to) = (tree.resolve(first).integer()?, last.integer()?);
    let countdown = format!("{}.downto({})", tree.text(first.span), to.checked_add(i64::from(*exclusive))?);
    (from > to && first.is_primary()).then(|| {
        Finding::new(range.span, "this range is empty", "a range only counts upwards")
            .fix("count down with `downto`", [Edit::replace(range.span, countdown)])
    })
}
