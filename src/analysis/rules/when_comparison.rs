//! `case n` with `when n > 5`, which compares `n` with true or false.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let Kind::Case { subject: Some(subject), arms, .. } = &node.kind else { return None };
    let name = tree.text(subject.span);
    let is_about_subject = |test: &Node| {
        let first = if let Kind::And(first, _) | Kind::Or(first, _) = &test.kind { first } else { test };
        let asked =
            first.call().filter(|call| call.name.bytes().ends_with(b"?")).and_then(|call| call.receiver.as_deref());
        let tested = first.comparison().map(|(left, _)| left).or(asked);
        tested.is_some_and(|tested| tested.descendants().any(|inner| tree.text(inner.span) == name))
    };
    let tests: Vec<&Node> = arms.iter().flat_map(|arm| &arm.tests).map(|test| test.last_expression()).collect();
    let test = tests.iter().find(|test| is_about_subject(test))?;
    let finding = Finding::new(
        test.span,
        "this `when` never matches",
        format!("this is true or false, and that is compared with `{name}`"),
    );
    Some(if tests.iter().all(|test| is_about_subject(test)) {
        let advice =
            format!("drop `{name}` after `case`, so that each `when` is a condition; or use ranges, as in `when 6..`");
        finding.fix(advice, [Edit::delete(Span { start: node.span.start + "case".len() as u32, ..subject.span })])
    } else {
        finding.advise("use a range, as in `when (6..)`, or `if` and `elsif`")
    })
}
