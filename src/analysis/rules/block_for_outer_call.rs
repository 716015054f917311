//! `p list.map do ... end`, where the block goes to `p`.

use super::prelude::*;

#[rustfmt::skip]
const BLOCK_TAKERS: &[&str] = &[
    "map", "collect", "flat_map", "select", "filter", "reject", "filter_map", "each", "each_with_index", "find",
    "sort", "sort_by", "group_by", "min_by", "max_by", "inject", "reduce", "sum", "count", "any?", "all?", "none?",
    "each_with_object", "with_index", "times", "partition",
];

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let outer = node.call_to(&["p", "pp", "puts", "print"]).filter(|call| call.receiver.is_none())?;
    let (block, argument) = (outer.literal_block()?, outer.args.last()?);
    let inner = argument.call_to(BLOCK_TAKERS).filter(|call| call.block.is_none())?;
    let gap = outer.name_span.until(outer.args[0].span);
    if !tree.text(block.span).starts_with("do") || tree.text(gap).contains('(') {
        return None;
    }
    let message = format!("this block goes to `{}`, not to `{}`", outer.name, inner.name);
    let braces =
        [Edit::replace(block.span.head(2), "{"), Edit::replace(Span { start: block.span.end - 3, ..block.span }, "}")];
    Some(
        Finding::new(
            block.span.head(2),
            message,
            format!("`do` belongs to the first call, and `{}` ignores it", outer.name),
        )
        .note(inner.name_span, "this gets no block")
        .fix("use braces, which belong to the nearest call", braces)
        .failing_at(argument.span),
    )
}
