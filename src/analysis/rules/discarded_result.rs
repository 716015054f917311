//! `list.map { ... }` or `name.upcase` on a line of its own, which changes nothing.

use super::prelude::*;

/// Each has a twin, ending in `!`, that changes the receiver.
#[rustfmt::skip]
const WITH_TWIN: &[&str] = &[
    "map", "collect", "select", "filter", "reject", "sort", "sort_by", "reverse", "uniq", "compact", "flatten",
    "shuffle", "rotate", "merge", "transform_values", "transform_keys", "upcase", "downcase", "capitalize",
    "swapcase", "strip", "lstrip", "rstrip", "chomp", "chop", "squeeze", "gsub", "sub", "tr",
];
const WITHOUT_TWIN: &[&str] = &["to_i", "to_f", "round", "floor", "ceil", "abs", "split", "flat_map", "filter_map"];

/// Other classes use these names for methods that do change something.
const SHARED_NAMES: &[&str] = &["merge", "rotate", "compact", "select", "filter", "reject", "collect", "split", "sub"];

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call().filter(|call| call.name.is_any(WITH_TWIN) || call.name.is_any(WITHOUT_TWIN))?;
    let (receiver, name) = (call.receiver.as_deref()?, call.name);
    let is_pure = match &call.block {
        Some(BlockArg::Literal(block)) => block.scope.body.is_pure(),
        Some(BlockArg::Pass(method)) => method.spelt_name().is_some_and(is_known_pure),
        None => !name.is_any(SHARED_NAMES) || tree.sort(receiver).is_some(),
    };
    let is_class = matches!(receiver.kind, Kind::Constant(_)) && tree.sort(receiver).is_none();
    let only_waits = receiver.call_to(&["gets"]).is_some();
    if !is_pure || is_class || only_waits || !tree.is_discarded(node) || !tree.definitions(name).is_empty() {
        return None;
    }
    let reason = format!("this makes a new value, and leaves {} as it was", tree.quote(receiver.span));
    let finding = Finding::new(call.name_span, format!("the result of `{name}` is thrown away"), reason);
    let is_variable = matches!(receiver.kind, Kind::Variable(_));
    let keep = is_variable.then(|| Edit::before(node.span, format!("{} = ", tree.text(receiver.span))));
    let advice = match name.is_any(WITH_TWIN) {
        true => format!("assign the result, or use `{name}!` to change the original"),
        false => "assign the result".to_owned(),
    };
    Some(finding.fix(advice, keep))
}

fn is_known_pure(method: &[u8]) -> bool {
    let mut names = WITH_TWIN.iter().chain(WITHOUT_TWIN).chain(&["to_s", "to_sym", "size", "length"]);
    method.ends_with(b"?") || names.any(|name| name.as_bytes() == method)
}
