//! `catch Error => e` and `except Error`, which handle nothing.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node
        .call_to(&["catch", "except", "resuce", "rescure"])
        .filter(|call| call.receiver.is_none() && call.block.is_none())?;
    let class = call.only_argument()?.descendants().find_map(Node::variable)?;
    let is_error = ["Error", "Exception"].iter().any(|ending| class.text().ends_with(ending));
    (is_error && tree.definitions(call.name).is_empty()).then(|| {
        Finding::new(call.name_span, format!("`{}` does not handle errors", call.name), "this is read as a method call")
            .fix("Ruby spells this `rescue`", [Edit::replace(call.name_span, "rescue")])
            .failing_at(node.span)
    })
}
