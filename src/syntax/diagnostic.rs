//! Errors and warnings as values. The command line draws them.

use std::ops::Range;

pub type Parsed<T> = Result<T, Diagnostic>;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_warning: bool,
    pub message: String,
    /// Ranges of `Source::text`, each with a few words. The first is the place of the fault.
    pub labels: Vec<(Range<usize>, String)>,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_warning: false, message: message.into(), labels: Vec::new(), hint: None }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_warning: true, ..Diagnostic::error(message) }
    }

    pub fn at(mut self, span: Range<usize>, label: impl Into<String>) -> Diagnostic {
        self.labels.push((span, label.into()));
        self
    }

    pub fn hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub fn offset(&self) -> Option<usize> {
        self.labels.first().map(|(span, _)| span.start)
    }
}
