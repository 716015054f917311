//! Finds mistakes in source text without running it: syntax errors, Ruby's warnings, and traps on which Ruby is silent.

mod finding;
pub mod habits;
mod nodes;
pub mod repair;
mod rules;
mod sorts;
pub mod spelling;
mod tree;
mod variables;
mod warnings;

pub use self::finding::{Edit, Finding, Fix, apply_edits};
pub use self::sorts::Sort;
pub use self::tree::Tree;
pub use self::variables::Origin;
use crate::syntax::Warning;

/// A line that has this comment is not reported on.
const IGNORE: &[u8] = b"# check: ignore";

/// The traps in a program, in the order of the source.
pub fn traps(tree: &Tree) -> Vec<Finding> {
    let at_node = |node| rules::ALL.iter().filter_map(move |rule| rule(tree, node));
    tree.nodes().flat_map(at_node).collect()
}

/// The traps and the parser's warnings together. Where both are about one expression, Ruby's words head the trap.
pub fn check(tree: &Tree, parser_warnings: &[Warning]) -> Vec<Finding> {
    let mut findings = traps(tree);
    for warning in parser_warnings {
        match findings.iter_mut().find(|trap| trap.span.start == warning.span.start && trap.covers_warning) {
            Some(trap) => (trap.message, trap.covers_warning) = (warning.message.clone(), false),
            None => findings.push(warnings::explain(tree, warning)),
        }
    }
    findings.retain(|finding| memchr::memmem::find(tree.line_text(finding.span), IGNORE).is_none());
    findings.sort_by_key(|finding| finding.span.start);
    findings
}
