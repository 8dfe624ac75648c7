//! A text as the user has it, beside the clean text that the grammar reads.
//!
//! Slides, PDFs and web pages add invisible spaces, ligatures and typographic signs. Cleaning
//! undoes them, and remembers how to get from each clean offset back to the user's own.

use std::ops::Range;

use unicode_normalization::char::{compose, decompose_compatible};

use super::{Diagnostic, Encoding, MAX_INPUT, Parsed, decode};

pub struct Source {
    name: String,
    /// The user's text, with `\n` for every kind of line end.
    original: String,
    text: String,
    /// Offsets in `text` and in `original` from which the two run alike.
    anchors: Vec<(usize, usize)>,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Parsed<Source> {
        if bytes.len() > MAX_INPUT {
            return Err(Diagnostic::error(format!("{name} is past the limit of {} MiB", MAX_INPUT >> 20))
                .hint("split it into smaller files"));
        }
        let (text, encoding) = decode(bytes, name)?;
        // Some well-formed UTF-8 among the bad bytes means UTF-8 with a stray character.
        if encoding == Encoding::Windows1252 && bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
            return Ok(Source::new(name, &String::from_utf8_lossy(bytes)));
        }
        Ok(Source::new(name, &text))
    }

    pub fn new(name: &str, text: &str) -> Source {
        let mut source = Source::verbatim(name, text);
        let fences = fences(&source.original);
        source.text.clear();
        for (offset, letter) in source.original.char_indices() {
            if !fences.iter().any(|fence| fence.contains(&offset)) {
                push_clean(&mut source.text, letter);
            }
            let (clean, own) = source.anchors.last().copied().unwrap_or_default();
            let next = offset + letter.len_utf8();
            if source.text.len() + own != next + clean {
                source.anchors.push((source.text.len().max(clean), next));
            }
        }
        source
    }

    /// A text that is not a program, and so is not cleaned.
    pub fn verbatim(name: &str, text: &str) -> Source {
        let original = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(original.match_indices('\n').map(|(offset, _)| offset + 1)).collect();
        Source { name: name.into(), text: original.clone(), original, anchors: Vec::new(), line_starts }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn original(&self) -> &str {
        &self.original
    }

    /// The part of `original` that a range of `text` came from.
    pub fn origin(&self, span: &Range<usize>) -> Range<usize> {
        let map = |offset: usize| {
            let before = self.anchors.partition_point(|(clean, _)| *clean <= offset);
            let (clean, own) = before.checked_sub(1).map_or((0, 0), |index| self.anchors[index]);
            let limit = self.anchors.get(before).map_or(self.original.len(), |(_, own)| own - 1);
            let mut offset = (own + offset - clean).min(limit);
            while !self.original.is_char_boundary(offset) {
                offset -= 1;
            }
            offset
        };
        let start = map(span.start);
        let last = if span.is_empty() { None } else { Some(map(span.end - 1)) };
        start..last.map_or(start, |last| last + self.original[last..].chars().next().map_or(0, char::len_utf8))
    }

    /// The line and column, from 1, at which the user sees an offset of `text`.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.origin(&(offset..offset)).start;
        let line = self.line_starts.partition_point(|start| *start <= offset);
        (line, self.original[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    /// The range in `original` of a line, counted from 1, without its end.
    pub fn line(&self, line: usize) -> Range<usize> {
        self.line_starts[line - 1]..self.line_starts.get(line).map_or(self.original.len(), |next| next - 1)
    }
}

/// The start and the end of a text that is wrapped in a Markdown fence, or in backticks on one line.
fn fences(text: &str) -> Vec<Range<usize>> {
    let blank = |letter: char| letter.is_whitespace() || is_invisible(letter);
    let start = text.len() - text.trim_start_matches(blank).len();
    let inner = text[start..].trim_end_matches(blank);
    let code = inner.trim_matches('`');
    if !inner.contains('\n') && inner.starts_with('`') && inner.ends_with('`') && code.contains([' ', '(']) {
        let code_start = start + inner.len() - inner.trim_start_matches('`').len();
        return vec![start..code_start, code_start + code.len()..start + inner.len()];
    }
    let (Some(mark @ ('`' | '~')), Some(first_end)) = (inner.chars().next(), inner.find('\n')) else {
        return Vec::new();
    };
    if !inner.starts_with(&mark.to_string().repeat(3)) {
        return Vec::new();
    }
    let closing = inner.trim_end_matches(mark).len();
    let closing = if inner.len() - closing >= 3 { closing } else { inner.len() };
    vec![start..start + first_end, start + closing..start + inner.len()]
}

fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{1a}' | '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(letter, '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

fn push_clean(text: &mut String, letter: char) {
    let plain = match letter {
        ' '..='~' | '\n' | '\t' => return text.push(letter),
        _ if is_invisible(letter) => "",
        '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if letter.is_whitespace() => " ",
        '→' | '⟶' | '↦' | '➔' | '➝' | '\u{f0e0}' | '\u{f0ae}' => "->",
        '⇒' | '⟹' => "=>",
        '↠' => "->*",
        '−' | '‐' | '‑' | '‒' | '–' => "-",
        '×' | '∗' | '⋅' | '·' => "*",
        '÷' | '⁄' | '∕' => "/",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "/=",
        '≔' => ":=",
        '′' | '’' | '‘' | 'ʹ' | 'ʼ' => "'",
        '″' => "''",
        '‴' => "'''",
        '“' | '”' => "\"",
        // The Symbol font's lambda, as slides export it.
        '\u{f06c}' => "λ",
        // Ligatures, full-width forms, and mathematical letters and digits.
        '\u{fb00}'..='\u{fb06}' | '\u{ff01}'..='\u{ff5e}' | 'ℎ' | '\u{1d400}'..='\u{1d7ff}' => {
            return decompose_compatible(letter, |plain| text.push(plain));
        }
        _ => {
            // An accent that was saved apart from its letter joins it again.
            let joined =
                text.chars().next_back().filter(|last| last.is_alphabetic()).and_then(|last| compose(last, letter));
            if joined.is_some() {
                text.pop();
            }
            return text.push(joined.unwrap_or(letter));
        }
    };
    text.push_str(plain);
}
