//! `Hash.new([])` and `Array.new(3, [])`, whose entries are all one object.

use super::prelude::*;

const CHANGERS: &[&str] = &["<<", "push", "append", "unshift", "concat", "store", "merge!"];

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (target, value) = node.assignment()?;
    let (shared, message, rewritten) = sharing(tree, value)?;
    let [name] = target.variables()[..] else { return None };
    // The sharing does no harm unless an entry is changed in place.
    let changes_entry = |read: &'a Node| {
        let entry = tree.parent(read).filter(|entry| entry.call_to(&["[]"]).is_some())?;
        let user = tree.parent(entry)?;
        let change = user.call_to(CHANGERS).or_else(|| user.assignment()?.0.call())?;
        change.receiver.as_ref()?.is(entry).then_some(user)
    };
    let change = tree.reads(name, node).into_iter().find_map(changes_entry)?;
    Some(
        Finding::new(shared.span, message, "this is made only once")
            .note(change.span, "so this changes it for all of them")
            .fix("use a block, which makes a new one each time", [Edit::replace(value.span, rewritten)]),
    )
}

/// The object that the entries of a new collection share, what to say, and the code that gives each its own.
fn sharing<'a>(tree: &Tree<'a>, value: &'a Node) -> Option<(&'a Node, &'static str, String)> {
    let call = value.call().filter(|call| call.block.is_none())?;
    let (count, shared): (Option<&Node>, &Node) = match (call.name.bytes(), &call.args[..]) {
        (b"new", [default]) if call.is_on("Hash") => (None, default),
        (b"new", [count, item]) if call.is_on("Array") => (Some(count), item),
        (b"*", [count]) if let Kind::Array(items) = &call.receiver.as_ref()?.kind => {
            (Some(count), items.first().filter(|_| items.len() == 1)?)
        }
        _ => return None,
    };
    let is_row = shared.operands(&["*"]).is_some_and(|(row, _)| matches!(row.kind, Kind::Array(_)));
    let is_literal = matches!(shared.kind, Kind::Array(_) | Kind::Hash { braces: true, .. } | Kind::Str(_));
    let text = tree.text(shared.span);
    (is_row || is_literal || shared.call_to(&["new"]).is_some()).then(|| match count {
        Some(count) => {
            (shared, "all the elements are one object", format!("Array.new({}) {{ {text} }}", tree.text(count.span)))
        }
        None => {
            (shared, "all the missing keys share one object", format!("Hash.new {{ |hash, key| hash[key] = {text} }}"))
        }
    })
}
