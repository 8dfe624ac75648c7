//! Printing one term after another as JSON strings. A step changes little of a term, so the text
//! of the nodes that it left alone is copied rather than printed again.

use std::mem;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::printer::Printer;
use super::{Envs, Notation};
use crate::term::Term;

/// The memo keeps its terms alive, so it starts afresh after this much text or this many nodes.
const MOST_BYTES: usize = 512 << 10;
const MOST_NODES: usize = 20_000;

#[derive(Default)]
pub struct Memo {
    text: String,
    /// Where in `text` each node was printed, by address. Holding the node keeps its address its own.
    pub(super) printed: FxHashMap<usize, (Term, Range<usize>)>,
    pub(super) nodes: usize,
}

impl Memo {
    /// The term on one line, escaped for the inside of a JSON string.
    pub fn json(&mut self, notation: Notation, term: &Term, envs: Envs<'_>) -> &str {
        if self.text.len() > MOST_BYTES || self.nodes > MOST_NODES || envs.is_some() {
            self.text.clear();
            self.printed.clear();
            self.nodes = 0;
        }
        let (start, text) = (self.text.len(), mem::take(&mut self.text));
        let mut printer = Printer::new(notation, 0, envs).for_json(text, self);
        printer.term(term, 0, 0);
        self.text = printer.finish().into_text();
        &self.text[start..]
    }
}
