//! An `inject` block that ignores its accumulator, or does not pass it on.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["inject", "reduce"])?;
    let block = call.literal_block()?;
    let name = block.params.name_at(0).filter(|name| !name.bytes().starts_with(b"_"))?;
    let (method, last) = (call.name, block.scope.body.last_expression());
    if !block.scope.body.reads(name) {
        let mut reason = "each round replaces the result so far".to_owned();
        if call.args.is_empty() {
            reason += "; with no initial value, the block never runs for the first element";
        }
        let advice =
            format!("to add values up, use `sum {{ }}`, or give `{method}` an initial value and build on `{name}`");
        return Some(Finding::new(last.span, format!("this `{method}` block ignores `{name}`"), reason).advise(advice));
    }
    let is_accumulator = |call: &Call| call.receiver.as_ref().and_then(|receiver| receiver.local()) == Some(name);
    let reason = match &last.kind {
        Kind::If { then, otherwise, .. } if then.is_none() || otherwise.is_none() => {
            "this gives nil when it is skipped"
        }
        Kind::Call(call) if call.receiver.is_none() && call.name.is_any(&["puts", "print"]) => "this gives nil",
        _ if last.assignment()?.0.call().is_some_and(is_accumulator) && !is_descent(last) => {
            "this gives the value that was assigned"
        }
        _ => return None,
    };
    let is_alone = tree.line(last.span) != tree.line(block.span);
    let separator = if is_alone { format!("\n{}", tree.indentation(last.span)) } else { "; ".to_owned() };
    // Passing the accumulator on is the whole fix only if the block changes it.
    let changes_it = |inner: &Node| {
        inner.call_to(&["<<", "push", "store", "concat"]).is_some_and(is_accumulator)
            || inner
                .assignment()
                .is_some_and(|(to, _)| to.local() == Some(name) || to.call().is_some_and(is_accumulator))
    };
    let edit =
        block.scope.body.descendants().any(changes_it).then(|| Edit::after(last.span, format!("{separator}{name}")));
    let advice = match edit {
        Some(_) => format!("`{method}` passes the block's value on as the next `{name}`; end the block with `{name}`"),
        None => format!(
            "`{method}` passes the block's value on as the next `{name}`; end the block with what that should be"
        ),
    };
    let finding = Finding::new(
        last.span,
        format!("this `{method}` block drops `{name}`"),
        format!("{reason}, which becomes the next `{name}`"),
    );
    Some(finding.fix(advice, edit))
}

/// `node[key] ||= {}`, which walks down a tree on purpose.
fn is_descent(last: &Node) -> bool {
    matches!(&last.kind, Kind::OpAssign(_, AssignOp::Or, _))
        || last.assignment().is_some_and(|(_, value)| matches!(value.kind, Kind::Hash { .. }))
}
