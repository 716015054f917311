//! `name = name` or `name = @name` in `initialize`, for `@name = name`.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let Kind::Assign(target, value) = &node.kind else { return None };
    let name = target.local()?;
    let def = tree.home(node).def().filter(|def| def.name == "initialize" && def.params.has(name))?;
    let variable = format!("@{name}");
    let is_stored = def.scope.body.descendants().any(|other| {
        other
            .assignment()
            .is_some_and(|(target, _)| target.variables().iter().any(|stored| *stored == variable.as_str()))
    });
    let read = value.variable()?;
    (!is_stored && (read == name || read == variable.as_str())).then(|| {
        Finding::new(node.span, format!("`{name}` is not stored in the object"), "this assigns to the parameter")
            .fix("the instance variable goes on the left", [Edit::replace(node.span, format!("@{name} = {name}"))])
    })
}
