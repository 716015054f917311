//! `2 ^ 3` for a power.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (base, exponent) = node.operands(&["^"])?;
    let decimal = |side: &Node| side.integer().filter(|_| !tree.text(side.span).starts_with('0'));
    let looks_like_power = matches!(decimal(exponent), Some(2 | 3))
        || matches!(decimal(base), Some(2 | 10))
        || decimal(base).and(decimal(exponent)).is_some();
    let twiddles_bits = || tree.home(node).descendants().any(|other| other.operands(&["&", "|", ">>"]).is_some());
    let caret = node.call()?.name_span;
    (looks_like_power && base.call_to(&["hash"]).is_none() && !twiddles_bits()).then(|| {
        Finding::new(caret, "`^` is not a power", "this is exclusive or, which works on bits")
            .fix("a power is written `**`", [Edit::replace(caret, "**")])
            .failing_at(node.span)
    })
}
