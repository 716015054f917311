//! A line from `gets` compared with text that has no newline.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let lacks_newline = |side: &'a Node| tree.resolve(side).plain_text().is_some_and(|text| !text.ends_with(b"\n"));
    let input = match &node.kind {
        Kind::Case { subject: Some(subject), arms, .. } => {
            arms.iter().flat_map(|arm| &arm.tests).any(|test| lacks_newline(test)).then_some(&**subject)?
        }
        _ if let Some(call) = node.call_to(&["include?"]) => {
            let Kind::Array(items) = &tree.resolve(call.receiver.as_deref()?).kind else { return None };
            call.only_argument().filter(|_| items.first().is_some_and(|item| lacks_newline(item)))?
        }
        _ => {
            let (left, right) = node.operands(&["==", "!="])?;
            [(left, right), (right, left)].into_iter().find(|(_, other)| lacks_newline(other))?.0
        }
    };
    let (gets, true) = tree.typed_input(input)? else { return None };
    Some(
        Finding::new(input.span, "this is never equal, because `gets` keeps the newline", "this ends in \"\\n\"")
            .fix("take the newline off with `chomp`", tree.append(gets, ".chomp")),
    )
}
