//! Text, such as what `gets` gives, compared with a number or multiplied as one.

use super::prelude::*;
use crate::analysis::Sort;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let number = |side: &'a Node| tree.sort(side).filter(|sort| sort.is_number());
    let (text, sort, message) = match &node.kind {
        Kind::Case { subject: Some(subject), arms, .. } => {
            let bound =
                |test: &'a Expr| if let Kind::Range { first: Some(first), .. } = &test.kind { first } else { test };
            let sorts: Option<Vec<Sort>> =
                arms.iter().flat_map(|arm| &arm.tests).map(|test| number(bound(test))).collect();
            (&**subject, *sorts?.first()?, "text never matches a number")
        }
        _ if let Some((left, right)) = node.operands(&["*"]) => {
            tree.typed_input(left)?;
            (left, number(right)?, "`*` repeats text, and does not multiply it")
        }
        _ => {
            let (left, right) = node.operands(&["==", "!="])?;
            let (text, other) = if tree.sort(left) == Some(Sort::Text) { (left, right) } else { (right, left) };
            (text, number(other)?, "text never equals a number")
        }
    };
    if tree.sort(text) != Some(Sort::Text) {
        return None;
    }
    let conversion = if sort == Sort::Float { ".to_f" } else { ".to_i" };
    let reason = if tree.typed_input(text).is_some() { "this is text, from `gets`" } else { "this is text" };
    Some(
        Finding::new(text.span, message, reason)
            .fix(format!("turn it into a number with `{conversion}`"), tree.append(text, conversion)),
    )
}
