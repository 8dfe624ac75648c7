//! Cutting a file into derivations, and those into lines.

use std::ops::Range;

use super::Claim;

/// Longer arrows first, since each is tried as a prefix.
const ARROWS: [(&str, Claim); 10] = [
    ("-->*", Claim::ManySteps),
    ("->>", Claim::ManySteps),
    ("->*", Claim::ManySteps),
    ("=>*", Claim::ManySteps),
    ("==>", Claim::OneStep),
    ("-->", Claim::OneStep),
    ("->", Claim::OneStep),
    ("=>", Claim::OneStep),
    ("≡", Claim::OneStep),
    ("=", Claim::OneStep),
];

/// Definitions, a term, or both; then the lines that start with an arrow, less the arrow.
pub struct Paragraph {
    pub head: Range<usize>,
    /// Where the last line of the head starts.
    pub last_of_head: usize,
    pub lines: Vec<(Claim, Range<usize>)>,
}

/// The claim of the arrow that `line` starts with, and the rest of the line.
fn arrow(line: &str) -> Option<(Claim, &str)> {
    let (claim, rest) = ARROWS.iter().find_map(|(arrow, claim)| Some((*claim, line.strip_prefix(arrow)?)))?;
    // Textbooks name the rule on the arrow: →β, →_β*
    let unlabelled = rest.strip_prefix('_').unwrap_or(rest).strip_prefix(['α', 'β', 'δ', 'ᵦ']);
    match unlabelled.filter(|rest| rest.starts_with([' ', '*'])) {
        Some(rest) => Some(rest.strip_prefix('*').map_or((claim, rest), |rest| (Claim::ManySteps, rest))),
        None => (!rest.starts_with('=')).then_some((claim, rest)),
    }
}

fn is_comment(line: &str) -> bool {
    line.starts_with(';') || line.starts_with("--") || line == "#" || line.starts_with("# ")
}

pub fn paragraphs(text: &str) -> Vec<Paragraph> {
    let mut paragraphs: Vec<Paragraph> = Vec::new();
    let (mut offset, mut after_blank, mut open) = (0, true, 0isize);
    let last_ends = [("#|", "|#"), ("{-", "-}")].map(|(start, end)| (start, end, text.rfind(end)));
    while let Some(line) = text[offset..].split_inclusive('\n').next() {
        let content = line.trim();
        let start = offset + (line.len() - line.trim_start().len());
        let (line_start, end) = (offset, start + content.len());
        offset += line.len();
        let arrow = arrow(content);
        let block = last_ends.iter().find(|(opener, _, last)| content.starts_with(opener) && *last > Some(start + 1));
        if let Some((_, closer, _)) = block {
            offset = text[start + 2..].find(closer).map_or(offset, |length| start + length + 4);
            offset += usize::from(text[offset..].starts_with('\n'));
            continue;
        } else if content.is_empty() || arrow.is_none() && is_comment(content) {
            after_blank |= content.is_empty();
            continue;
        }
        let continues = !after_blank || open > 0 && start > line_start;
        match (paragraphs.last_mut(), arrow) {
            (Some(last), Some((claim, rest))) => last.lines.push((claim, end - rest.trim_start().len()..end)),
            (Some(Paragraph { lines, .. }), None) if continues && !lines.is_empty() => {
                lines.iter_mut().rev().take(1).for_each(|(_, span)| span.end = end)
            }
            (Some(last), None) if continues => (last.head.end, last.last_of_head) = (end, start),
            _ => {
                open = 0;
                paragraphs.push(Paragraph { head: start..end, last_of_head: start, lines: Vec::new() });
            }
        }
        open += content.matches(['(', '[']).count() as isize - content.matches([')', ']']).count() as isize;
        after_blank = false;
    }
    paragraphs
}
