//! `person["name"]` on a hash that was written with `name:`, and the other way round.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["[]"])?;
    let (hash, key) = (call.receiver.as_deref()?, call.only_argument()?);
    let (name, wanted) = (hash.local()?, key.spelt_name()?);
    let Kind::Hash { pairs, .. } = &tree.resolve(hash).kind else { return None };
    let keys = pairs.iter().filter_map(|pair| if let Pair::Entry(key, _) = pair { Some(key) } else { None });
    let twins: Vec<&Expr> = keys.filter(|known| known.spelt_name() == Some(wanted)).collect();
    let is_text = |key: &Node| key.plain_text().is_some();
    let is_only_read = |read: &&Node| tree.parent(read).is_some_and(|user| user.call_to(&["[]"]).is_some());
    if !matches!(twins[..], [twin] if is_text(twin) != is_text(key)) || !tree.reads(name, hash).iter().all(is_only_read)
    {
        return None;
    }
    let wanted = String::from_utf8_lossy(wanted);
    let is_word = wanted.starts_with(char::is_alphabetic) && wanted.bytes().all(crate::syntax::is_word_byte);
    let written = match (is_text(key), is_word) {
        (true, true) => format!(":{wanted}"),
        (true, false) => format!(":{wanted:?}"),
        (false, _) => format!("{wanted:?}"),
    };
    Some(
        Finding::new(
            key.span,
            format!("`{name}` has no key {}", tree.text(key.span)),
            "a string and a symbol are different keys",
        )
        .fix(format!("the key is {written}"), [Edit::replace(key.span, &written)]),
    )
}
