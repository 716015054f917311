//! `elseif` and `elif`, which are read as calls inside the branch above them.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["elseif", "elif", "elsef", "elseIf", "elsIf", "Elsif", "eslif", "elsfi"])?;
    let is_in_branch = tree.ancestors(node).any(|around| matches!(around.kind, Kind::If { .. }));
    (call.receiver.is_none() && is_in_branch && tree.definitions(call.name).is_empty()).then(|| {
        let reason = "this is read as a method call, in the branch above";
        Finding::new(call.name_span, format!("`{}` does not start a branch", call.name), reason)
            .fix("Ruby spells this `elsif`", [Edit::replace(call.name_span, "elsif")])
            .failing_at(node.span)
    })
}
