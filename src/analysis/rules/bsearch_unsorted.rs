//! `bsearch` on an array that is written out of order.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["bsearch", "bsearch_index"])?;
    let receiver = call.receiver.as_deref()?;
    let Kind::Array(items) = &tree.resolve(receiver).kind else { return None };
    let sorts_it = |read: &&Node| tree.parent(read).and_then(|user| user.call_to(&["sort!", "sort_by!"])).is_some();
    if receiver.variable().is_some_and(|name| tree.reads(name, receiver).iter().any(sorts_it)) {
        return None;
    }
    let numbers: Option<Vec<i64>> = items.iter().map(|item| item.integer()).collect();
    let words: Option<Vec<&[u8]>> = items.iter().map(|item| item.plain_text()).collect();
    // A block that looks at anything but the element itself may be searching by another order.
    let block = call.literal_block()?;
    let (left, right) = block.scope.body.last_expression().operands(&[">=", ">", "<=>", "==", "<", "<="])?;
    let is_direct = [left, right].iter().any(|side| side.local().is_some() && side.local() == block.params.name_at(0));
    (is_direct && (numbers.is_some_and(|all| is_unordered(&all)) || words.is_some_and(|all| is_unordered(&all)))).then(
        || {
            Finding::new(receiver.span, format!("`{}` needs a sorted array", call.name), "this is not in order")
                .fix("sort it first, or search it with `find`", tree.append(receiver, ".sort"))
        },
    )
}

fn is_unordered<T: Ord>(items: &[T]) -> bool {
    !items.is_sorted() && !items.iter().rev().is_sorted()
}
