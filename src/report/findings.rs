//! Shows what the analysis of source text finds.

use std::rc::Rc;

use super::Format;
use super::snippet::{Explanation, Mark, printable_text};
use crate::analysis::{Finding, repair};
use crate::eval::SyntaxProblem;
use crate::runtime::prelude::Encoding;
use crate::runtime::source::Source;

const CODE_PAGE: &str = "the file is in an older code page; save it as UTF-8, or name its encoding on the first line, as in `# encoding: windows-1252`";

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    SyntaxError,
    Warning,
}

/// Every syntax error in the source that has this one.
pub fn syntax_errors(problem: &SyntaxProblem) -> Vec<Finding> {
    let SyntaxProblem { source, error } = problem;
    let mut findings = repair::diagnose(&source.text, error);
    // The second byte of a character in some code pages is a backslash or a bracket, which upsets the parser first.
    let is_stray = |line: &[u8]| !line.trim_ascii_start().starts_with(b"#") && str::from_utf8(line).is_err();
    let mut so_far = source.text[..source.line_range(error.span.start).end].split(|&byte| byte == b'\n');
    if error.message.starts_with("invalid multibyte") || (source.encoding == Encoding::UTF_8 && so_far.any(is_stray)) {
        findings = findings.into_iter().take(1).map(|finding| finding.advise(CODE_PAGE)).collect();
    }
    findings
}

pub fn describe(source: &Rc<Source>, finding: &Finding, severity: Severity, format: Format, colour: bool) -> String {
    let place = printable_text(&format!("{}:{}", source.name, source.line_number(finding.span.start)));
    let message = printable_text(&finding.message);
    let (title, class) = match severity {
        Severity::SyntaxError => ("syntax error", " (SyntaxError)"),
        Severity::Warning => ("warning", ""),
    };
    if format == Format::Plain {
        let before = &source.text[source.line_range(finding.span.start).start..finding.span.start as usize];
        let column = 1 + String::from_utf8_lossy(before).trim_start_matches('\u{feff}').chars().count();
        let advice = finding.fixes.first().map(|fix| format!(" ({})", printable_text(&fix.advice)));
        return format!("{place}:{column}: {title}: {message}{}\n", advice.unwrap_or_default());
    }
    let mut explanation = Explanation::default();
    explanation.add_finding(source, finding);
    format!("{place}: {title}: {message}{class}\n{}", explanation.draw(colour))
}

impl Explanation {
    pub(super) fn add_finding(&mut self, source: &Rc<Source>, finding: &Finding) {
        self.marks.push(Mark::new(source, finding.span, &finding.reason));
        self.marks.extend(finding.notes.iter().map(|(span, note)| Mark::new(source, *span, note)));
        finding.fixes.iter().for_each(|fix| self.fix(source, fix.clone()));
    }
}
