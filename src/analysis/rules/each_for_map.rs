//! `list.each { it * 2 }`, whose block works out values that nothing collects.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["each"])?;
    let body = &call.literal_block()?.scope.body;
    let last = body.last_expression();
    let is_value = last.call().is_some() || matches!(last.kind, Kind::Str(_));
    let is_own = |inner: &Node| inner.call().is_some_and(|call| !tree.definitions(call.name).is_empty());
    // Reading an entry, or asking a question of an unknown object, may be done for its effect.
    let may_act = |inner: &Node| inner.call().is_some_and(|call| call.name.is_any(&["[]", "join", "sub", "drop"]));
    if !is_value || !body.is_pure() || may_act(last) || body.descendants().any(is_own) || tree.is_discarded(node) {
        return None;
    }
    let is_test = last.comparison().is_some() || last.call().is_some_and(|call| call.name.bytes().ends_with(b"?"));
    let (better, purpose) =
        if is_test { ("select", "keep the elements that pass") } else { ("map", "collect the block's values") };
    Some(
        Finding::new(
            call.name_span,
            "`each` throws its block's values away",
            "this gives back the original collection",
        )
        .fix(format!("use `{better}` to {purpose}"), [Edit::replace(call.name_span, better)]),
    )
}
