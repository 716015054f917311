//! `name = name.strip!`, which loses the value whenever there is nothing to change.

use super::prelude::*;
use crate::analysis::habits::NIL_WHEN_UNCHANGED;

pub fn check<'a>(_: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let Kind::Assign(target, value) = &node.kind else { return None };
    let call = value.call_to(NIL_WHEN_UNCHANGED)?;
    let name = call.receiver.as_ref()?.variable().filter(|name| target.variables() == [*name])?;
    let plain = call.name.text().replace('!', "");
    let reason = format!("`{}` gives nil when it changes nothing", call.name);
    Some(
        Finding::new(call.name_span, format!("this may set `{name}` to nil"), reason)
            .fix(format!("use `{plain}`, which always gives a result"), [Edit::replace(call.name_span, &plain)]),
    )
}
