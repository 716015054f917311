//! `5 / 9`, and other divisions of integers where the fraction is plainly wanted.

use super::prelude::*;
use crate::analysis::Sort;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (left, right) = node.operands(&["/"])?;
    if let (Some(dividend), Some(divisor @ 1..)) = (left.integer(), right.integer())
        && (1..divisor).contains(&dividend)
    {
        let message = format!("`{dividend} / {divisor}` is 0");
        return Some(
            Finding::new(node.span, message, "dividing integers drops the fraction")
                .fix("make one of them a Float", [Edit::replace(left.span, format!("{dividend}.0"))]),
        );
    }
    let group = tree.parent(node).filter(|parent| matches!(parent.kind, Kind::Parentheses(_)));
    let user = tree.parent(group.unwrap_or(node))?;
    let wants_fraction = user.call_to(&["to_f"]).is_some()
        || user.call_to(&["round"]).is_some_and(|call| call.only_argument().and_then(Node::integer) > Some(0))
        || user.operands(&["*"]).is_some_and(|(_, factor)| factor.integer() == Some(100));
    let are_integers = || [left, right].iter().all(|side| tree.sort(side) == Some(Sort::Integer));
    (wants_fraction && are_integers()).then(|| {
        Finding::new(node.span, "the fraction is lost before it is used", "dividing integers drops the fraction")
            .fix("make one of them a Float first", tree.append(left, ".to_f"))
    })
}
