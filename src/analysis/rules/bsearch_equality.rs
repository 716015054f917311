//! `bsearch { it == 4 }`, which finds the element only by luck.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["bsearch", "bsearch_index"])?;
    let block = call.literal_block()?;
    let test = block.scope.body.last_expression();
    let (left, right) = test.operands(&["=="])?;
    let is_element_first = block.params.name_at(0).is_some_and(|element| left.reads(element));
    let (element, wanted) = if is_element_first { (left, right) } else { (right, left) };
    let comparison = format!("{} <=> {}", tree.text(wanted.span), tree.text(element.span));
    let reason = "false is taken to mean \"look further right\", even when the element is to the left";
    Some(Finding::new(test.span, format!("`{}` with `==` misses elements", call.name), reason).fix(
        "use `<=>` to find an equal element, or `>=` for the first that is not smaller",
        [Edit::replace(test.span, comparison)],
    ))
}
