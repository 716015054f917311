//! A mistake, and what to do about it.

use crate::syntax::ast::Span;

/// Text to put in place of a span.
#[derive(Clone)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Advice, with the edits that follow it when they are known.
#[derive(Clone)]
pub struct Fix {
    pub advice: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone)]
pub struct Finding {
    pub span: Span,
    /// What is wrong, in a line that stands alone.
    pub message: String,
    /// Why it matters, written under the span.
    pub reason: String,
    /// Other places that have a part in it.
    pub notes: Vec<(Span, String)>,
    pub fixes: Vec<Fix>,
    /// The expression that raises an exception because of this, if there is one.
    pub failure: Option<Span>,
    /// Whether a warning of Ruby's at the same place is about the same thing.
    pub covers_warning: bool,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn before(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { end: span.start, ..span }, text)
    }

    pub fn after(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { start: span.end, ..span }, text)
    }

    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }
}

/// `text` after some edits that do not overlap. Their spans count from `base`, which is where `text` starts.
pub fn apply_edits(text: &[u8], base: usize, edits: &[Edit]) -> Vec<u8> {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span.start);
    let (mut result, mut done) = (Vec::with_capacity(text.len()), 0);
    for edit in edits {
        let start = (edit.span.start as usize - base).clamp(done, text.len());
        result.extend_from_slice(&text[done..start]);
        result.extend_from_slice(edit.text.as_bytes());
        done = (edit.span.end as usize - base).clamp(start, text.len());
    }
    result.extend_from_slice(&text[done..]);
    result
}

impl Fix {
    pub fn new(advice: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix { advice: advice.into(), edits: edits.into_iter().collect() }
    }
}

impl Finding {
    pub fn new(span: Span, message: impl Into<String>, reason: impl Into<String>) -> Finding {
        Finding {
            span,
            message: message.into(),
            reason: reason.into(),
            notes: Vec::new(),
            fixes: Vec::new(),
            failure: None,
            covers_warning: false,
        }
    }

    pub fn note(mut self, span: Span, text: impl Into<String>) -> Finding {
        self.notes.push((span, text.into()));
        self
    }

    pub fn fix(mut self, advice: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Finding {
        self.fixes.push(Fix::new(advice, edits));
        self
    }

    pub fn advise(self, advice: impl Into<String>) -> Finding {
        self.fix(advice, [])
    }

    pub fn failing_at(self, span: Span) -> Finding {
        Finding { failure: Some(span), ..self }
    }

    pub fn covering_warning(self) -> Finding {
        Finding { covers_warning: true, ..self }
    }
}
