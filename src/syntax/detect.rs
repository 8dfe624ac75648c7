//! Telling the dialect from the text.

use rustc_hash::FxHashSet;

use super::curried::starts_with_top;
use super::infix::{self, is_operator};
use super::sexp::Datum;
use super::tokens::Token;
use super::{Parsed, Passage, Rule, free_uses, scheme};
use crate::language::{Dialect, Item, Keyword};
use crate::term::Number;

/// How much of a text is looked at for the first clue to its family.
const GLANCE: usize = 64 << 10;

pub fn read(passage: Passage<'_>) -> Parsed<(Dialect, Vec<Item>)> {
    let end = (0..=GLANCE.min(passage.text.len())).rfind(|end| passage.text.is_char_boundary(*end)).unwrap_or(0);
    let tokens = Passage { text: &passage.text[..end], ..passage }.tokens(Dialect::Scheme)?;
    match first_clue(&tokens, passage) {
        Some(Family::Curried) => read_curried(passage),
        Some(Family::Bracketed) => read_bracketed(passage),
        None if looks_curried(&tokens, passage) => read_curried(passage),
        // Brackets and operators alone, as in (1 + 2 * 3), may be nano after all.
        None => read_bracketed(passage).or_else(|error| {
            let has_operator = tokens.iter().any(|token| matches!(token.text, "+" | "-" | "*"));
            let nano = read_curried(passage).ok().filter(|(dialect, _)| has_operator && *dialect == Dialect::Nano);
            nano.ok_or(error)
        }),
    }
}

enum Family {
    Bracketed,
    Curried,
}

/// Each token, with the number of brackets around it.
fn with_depths<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (usize, Token<'a>, usize)> + 't {
    tokens.iter().enumerate().scan(0usize, |depth, (index, &token)| {
        let around = depth.saturating_sub(usize::from(token.rule == Rule::close));
        *depth = around + usize::from(token.rule == Rule::open);
        Some((index, token, around))
    })
}

/// The first thing that only one family would write. Stopping there keeps comments out of it.
fn first_clue(tokens: &[Token<'_>], passage: Passage<'_>) -> Option<Family> {
    with_depths(tokens).find_map(|(index, token, depth)| {
        let (text, next) = (token.text, tokens.get(index + 1));
        let is_head = index > 0 && tokens[index - 1].rule == Rule::open;
        let before_list = next.is_some_and(|next| next.rule == Rule::open);
        let keyword = Dialect::Scheme.keyword(text).map(|(_, keyword)| keyword);
        let bracketed = match keyword {
            Some(Keyword::Define) => is_head,
            Some(Keyword::Bool(_)) => text.starts_with('#'),
            Some(Keyword::Let) if is_head && !before_list => {
                tokens.get(index + 2).is_some_and(|third| third.rule == Rule::open) && !next?.text.contains('=')
            }
            Some(Keyword::Lambda | Keyword::Let | Keyword::LetStar | Keyword::Letrec | Keyword::Local) => {
                is_head && before_list
            }
            _ => {
                matches!(token.rule, Rule::sexp_comment | Rule::sexp_unclosed | Rule::skip | Rule::quote)
                    || is_head && matches!(text, "+" | "*" | "/" | "=" | "<" | "<=" | ">" | ">=" | "require")
            }
        };
        let opens_comment = is_head
            && tokens[index - 1].text == "{"
            && tokens[index - 1].start + 1 == token.start
            && text.starts_with('-');
        let curried = token.is_word()
            && (text.starts_with("--")
                || text.contains(['\\', 'λ']) && !text.starts_with('#')
                || opens_comment && passage.text.contains("-}")
                || matches!(text, "->" | "then" | "in" | "==" | "&&" | "||") && !is_head
                || depth == 0
                    && tokens.len() > 1
                    && (matches!(text, "let" | "if") || text.starts_with('#') || text.contains('=')));
        if bracketed { Some(Family::Bracketed) } else { curried.then_some(Family::Curried) }
    })
}

/// Without a clue: whether the text has a nano list or operator, or application outside all brackets.
fn looks_curried(tokens: &[Token<'_>], passage: Passage<'_>) -> bool {
    let same_line = |left: Token<'_>, right: Token<'_>| {
        !passage.text[left.span().end - passage.base..right.start - passage.base].contains('\n')
    };
    let is_bracketed_head = |pair: &[Token<'_>]| {
        let word = pair[1].text;
        pair[0].text == "(" && (word == "fun" || is_scheme_word(word) && !Dialect::Nano.has_primitive(word))
    };
    let starts_bare = tokens.first().is_some_and(|first| first.is_word())
        && tokens.get(1).is_some_and(|second| same_line(tokens[0], *second));
    starts_bare
        || !tokens.windows(2).any(is_bracketed_head)
            && with_depths(tokens).any(|(index, token, depth)| {
                let text = token.text;
                let beside = |other: usize| {
                    tokens.get(other).is_some_and(|_| same_line(tokens[other.min(index)], tokens[other.max(index)]))
                };
                matches!(text, ":" | "/=" | "<" | "<=" | ">" | ">=") && tokens.len() > 1
                    || matches!(text, "True" | "False")
                    || token.is_word() && is_unspaced_operation(text, depth)
                    || starts_nano_list(&tokens[index..])
                    || depth == 0
                        && (text == "[" || token.is_word() && (beside(index + 1) || beside(index.wrapping_sub(1))))
            })
}

/// Whether what scheme would read as one word, such as `2*x` or `a==b`, is better read as several.
fn is_unspaced_operation(word: &str, depth: usize) -> bool {
    let is_sign = |letter: char| "+*-<>:".contains(letter);
    let starts_with_number = word.split(is_sign).find(|part| !part.is_empty()).is_some_and(Number::is_numeral);
    let has_inner_sign = word.trim_matches(|letter: char| !letter.is_alphanumeric()).contains(is_sign);
    // In brackets, `add-1` and `list->vector` are names.
    let computes = starts_with_number && word.contains(is_sign) || depth == 0 && has_inner_sign;
    let compares = ["==", "/=", "<=", ">=", "&&", "||"].iter().any(|sign| word.contains(sign) && word != *sign);
    computes && !Number::is_numeral(word) || compares && !word.ends_with('?')
}

/// `[]`, `[1]` or `[x, …`
fn starts_nano_list(tokens: &[Token<'_>]) -> bool {
    match tokens {
        [open, close, ..] if open.text == "[" && close.text == "]" => true,
        [open, first, next, ..] if open.text == "[" => {
            next.rule == Rule::comma || next.text == "]" && Number::is_numeral(first.text)
        }
        [close, comma, ..] => close.rule == Rule::close && comma.rule == Rule::comma,
        _ => false,
    }
}

fn read_bracketed(passage: Passage<'_>) -> Parsed<(Dialect, Vec<Item>)> {
    passage.with_datums(|datums| {
        let all: Vec<&Datum<'_>> = datums.iter().flat_map(Datum::all).collect();
        let anywhere = |test: fn(&Datum<'_>) -> bool| all.iter().any(|datum| test(datum));
        // In infix, `first` or `and` may be a variable; but then a `fun` or a `let` binds it.
        let binders = all.iter().filter(|datum| matches!(datum.head(), Some("fun" | "let")));
        let bound: FxHashSet<&str> = binders.filter_map(|datum| datum.list()?.get(1)?.head()).collect();
        let calls_scheme =
            all.iter().filter_map(|datum| datum.head()).any(|word| !bound.contains(word) && is_scheme_word(word));
        let scheme = || Ok((Dialect::Scheme, scheme::items(datums, passage)?));
        if calls_scheme || anywhere(is_only_scheme) || passage.text.contains("#lang") {
            scheme()
        } else if anywhere(|datum| matches!(datum.list(), Some([_, middle, _, ..]) if is_operator(middle))) {
            Ok((Dialect::Infix, infix::items(datums)?))
        } else if anywhere(is_infix_call) {
            infix::items(datums).map(|items| (Dialect::Infix, items)).or_else(|_| scheme())
        } else {
            scheme()
        }
    })
}

fn is_only_scheme(datum: &Datum<'_>) -> bool {
    match (datum.head(), datum.list().unwrap_or_default()) {
        (_, [first, ..]) if is_operator(first) => true,
        (Some("fun"), [_, parameters, _, ..]) => parameters.list().is_some_and(|names| names.len() != 1),
        (Some("let"), [_, bindings, ..]) => bindings.head().is_none(),
        _ => matches!(datum.word(), Some("lambda" | "define" | "fn" | "bind")),
    }
}

/// A keyword or a primitive of scheme, other than infix's two keywords.
fn is_scheme_word(word: &str) -> bool {
    Dialect::Infix.keyword(word).is_none() && Dialect::Scheme.keyword(word).is_some()
        || Dialect::Scheme.has_primitive(word)
}

/// `(f (a))`
fn is_infix_call(datum: &Datum<'_>) -> bool {
    matches!(datum.list(), Some([_, argument]) if argument.list().is_some_and(|inner| inner.len() == 1))
}

fn read_curried(passage: Passage<'_>) -> Parsed<(Dialect, Vec<Item>)> {
    let mut tokens = passage.tokens(Dialect::Lambda)?;
    tokens.retain(|token| !token.is_comment());
    let has = |test: fn(&Token<'_>) -> bool| tokens.iter().any(test);
    let count = |word: &str| tokens.iter().filter(|token| token.text == word).count();
    let only_nano = has(|token| {
        matches!(token.text, "then" | "[")
            || token.rule == Rule::nano_operator && !matches!(token.text, "+" | "-" | "*")
    });
    let defines = count("=") + count(":=") > count("in");
    let only_lambda = has(|token| matches!(token.rule, Rule::dot | Rule::semicolon));
    let is_course_file = starts_with_top(&tokens) && count("top") == 1 && !only_lambda;
    let has_arithmetic = has(|token| matches!(token.rule, Rule::number | Rule::nano_operator));
    if !(only_nano || is_course_file || has_arithmetic && !only_lambda && !defines) {
        return Ok((Dialect::Lambda, passage.items(Dialect::Lambda, None)?));
    }
    passage.items(Dialect::Nano, None).map(|items| (Dialect::Nano, items)).or_else(|error| {
        // In the lambda dialect `if` is a plain name; but if nothing binds it, nano was meant.
        let binds_if = |items: &Vec<Item>| free_uses(items, |name| !name.is("if")).is_empty();
        let items = passage.items(Dialect::Lambda, None).ok().filter(binds_if);
        items.map(|items| (Dialect::Lambda, items)).ok_or(error)
    })
}
