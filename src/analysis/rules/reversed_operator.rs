//! `n =+ 1` for `n += 1`.

use super::prelude::*;

pub fn check<'a>(tree: &Tree<'a>, node: &'a Node) -> Option<Finding> {
    let Kind::Assign(target, value) = &node.kind else { return None };
    let (sign, written) = ["+", "-"].into_iter().find_map(|sign| {
        let written = tree.find(Span { start: target.span.end, end: value.span.start + 2 }, &format!("={sign}"))?;
        (sign == "+" || tree.source.get(written.end as usize) == Some(&b' ')).then_some((sign, written))
    })?;
    let reason = format!("this is `=` and then a sign, so the old value of {} is lost", tree.quote(target.span));
    Some(
        Finding::new(written, format!("`={sign}` only assigns"), reason)
            .fix(format!("did you mean `{sign}=`?"), [Edit::replace(written, format!("{sign}="))]),
    )
}
