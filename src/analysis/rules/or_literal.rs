//! `answer == "y" || "yes"`, which is always true.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let (Kind::Or(left, right) | Kind::And(left, right)) = &node.kind else { return None };
    let operator = if matches!(node.kind, Kind::Or(..)) { "==" } else { "!=" };
    let first = std::iter::successors(Some(&**left), |part| match &part.kind {
        Kind::Or(earlier, _) | Kind::And(earlier, _) => Some(earlier),
        _ => None,
    });
    let (subject, compared) = first.last()?.operands(&[operator])?;
    let is_literal = matches!(right.kind, Kind::Str(_) | Kind::Symbol(_) | Kind::Number(_));
    let is_alike = std::mem::discriminant(&right.kind) == std::mem::discriminant(&compared.kind);
    // `count != 1 && "s"` chooses a value, so `&&` counts only in a condition.
    let is_test = |around: &Node| matches!(&around.kind, Kind::If { condition, .. } | Kind::While { condition, .. } if condition.span.contains(node.span));
    (is_literal && is_alike && (operator == "==" || tree.ancestors(node).any(is_test))).then(|| {
        let repeated = format!("{} {operator} ", tree.text(subject.span));
        let message = format!("{} is not compared with anything", tree.quote(right.span));
        Finding::new(right.span, message, "on its own, this is always true")
            .fix("write the comparison out each time", [Edit::before(right.span, repeated)])
            .covering_warning()
    })
}
