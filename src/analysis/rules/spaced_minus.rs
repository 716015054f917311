//! `list.length -1`, which passes -1 to `length`.

use super::prelude::*;

const WITHOUT_ARGUMENTS: &[&str] = &["length", "size", "count", "to_i", "to_f", "abs", "sum", "max", "min", "ord"];

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call().filter(|_| node.shape == Shape::Command)?;
    let sign = call.only_argument()?.span.head(1);
    let is_signed = matches!(&*tree.text(sign), "-" | "+" | "*") && !tree.text(sign.head(2)).ends_with('>');
    let takes_none =
        |def: &&Node| def.def().is_some_and(|def| def.scope.locals.iter().all(|&name| !def.params.has(name)));
    let is_reader = || {
        let mut declarations = tree.nodes().filter_map(|other| other.call_to(&["attr_reader", "attr_accessor"]));
        declarations.any(|declared| declared.args.iter().any(|name| name.spelt_name() == Some(call.name.bytes())))
    };
    let is_mistake = is_signed
        && match tree.definitions(call.name) {
            [] => (call.receiver.is_some() && call.name.is_any(WITHOUT_ARGUMENTS)) || is_reader(),
            definitions => definitions.iter().all(takes_none),
        };
    is_mistake.then(|| {
        let argument = call.args[0].span;
        let message = format!("{} is read as an argument of `{}`", tree.quote(argument), call.name);
        Finding::new(
            argument,
            message,
            format!("with a space before it and none after, `{}` starts an argument", tree.text(sign)),
        )
        .fix("put a space on both sides", [Edit::after(sign, " ")])
        .failing_at(node.span)
        .covering_warning()
    })
}
