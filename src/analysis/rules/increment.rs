//! `++n`, which does nothing, and `n++`, which takes the next line as its operand.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let call = node.call_to(&["+", "-", "+@", "-@"])?;
    let signs = call.name_span.head(2);
    let written = tree.text(signs);
    let sign = ["++", "--"].into_iter().find(|twice| *twice == written).map(|twice| &twice[1..])?;
    let message = format!("Ruby has no `{written}`");
    let receiver = call.receiver.as_deref()?;
    if let Some(next) = call.only_argument() {
        let ends_line = !tree.line_span(signs).contains(next.span.head(2));
        return ends_line.then(|| {
            Finding::new(signs, message, "this goes on to the next line, and takes that as a number")
                .fix(format!("write `{sign}= 1`"), [Edit::replace(signs, format!(" {sign}= 1"))])
                .failing_at(node.span)
                .covering_warning()
        });
    }
    let name = receiver.call()?.receiver.as_ref()?.variable()?;
    let statement = format!("{name} {sign}= 1");
    Some(
        Finding::new(node.span, message, format!("these are two signs, which leave `{name}` as it is"))
            .fix(format!("write `{statement}`"), tree.is_discarded(node).then(|| Edit::replace(node.span, &statement)))
            .covering_warning(),
    )
}
