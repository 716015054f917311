//! `while i < 10` with nothing inside that changes `i`.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let Kind::While { condition, .. } = &node.kind else { return None };
    let (left, right) = condition.last_expression().comparison()?;
    let name = left.local()?;
    let is_fixed = |side: &'a Node| match side.local() {
        Some(local) => {
            let is_number = tree.sort(side).is_some_and(|sort| sort.is_number());
            is_number && tree.writes(local, side).iter().all(|write| !node.span.contains(write.span))
        }
        None => side.integer().is_some(),
    };
    let may_leave = |inner: &Node| {
        matches!(inner.kind, Kind::Jump(Jump::Break | Jump::Return, _) | Kind::Yield(_))
            || inner.call_to(&["raise", "exit", "abort", "throw", "sleep"]).is_some()
    };
    (is_fixed(left) && is_fixed(right) && !node.descendants().any(may_leave)).then(|| {
        Finding::new(
            condition.span,
            "once it starts, this loop never ends",
            format!("nothing in the loop assigns `{name}`"),
        )
        .advise(format!("change `{name}` inside the loop, as with `{name} += 1`"))
    })
}
