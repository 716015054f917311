//! `if n % 2` or `while list.size`, where 0 is expected to be false.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (Kind::If { condition, .. } | Kind::While { condition, .. }) = &node.kind else { return None };
    let test = condition.last_expression();
    let is_remainder = test.operands(&["%"]).is_some_and(|(_, divisor)| divisor.integer().is_some());
    let is_count = test.call_to(&["size", "length", "count"]).is_some_and(|call| {
        !call.safe && call.receiver.as_deref().is_some_and(|receiver| tree.sort(receiver).is_some())
    });
    (is_remainder || is_count).then(|| {
        Finding::new(test.span, "this condition is always true", "this is a number, and in Ruby even 0 is true")
            .advise("say which number you mean, with `== 0` or `!= 0`")
    })
}
