//! The scheme dialect: from nested lists to terms.

mod bindings;

use rustc_hash::FxHashMap;

use super::sexp::{Datum, Shape};
use super::{Parsed, Passage, distinct, unsupported};
use crate::language::{Dialect, Item, Keyword, Role};
use crate::stack;
use crate::term::{Bracket, Const, Form, Head, Name, Style, Term, Test};

const TESTS: [&str; 3] = ["check-expect", "check-equal?", "test"];
const HEADERS: [&str; 3] = ["require", "provide", "print-only-errors"];

/// Knows which names are in scope, because a bound name is no keyword.
#[derive(Default)]
struct Builder {
    scope: FxHashMap<Name, usize>,
}

pub fn items(datums: &[Datum<'_>], passage: Passage<'_>) -> Parsed<Vec<Item>> {
    let mut builder = Builder::default();
    builder.scope.extend(passage.known.iter().map(|name| (*name, 1)));
    if passage.is_term {
        return datums.iter().map(|datum| Ok(Item::expression(builder.expression(datum)?))).collect();
    }
    let definitions = datums.iter().filter_map(|datum| builder.definition(datum));
    let names = definitions.map(|definition| Ok(definition?.name)).collect::<Parsed<Vec<_>>>()?;
    let is_definition: Vec<bool> = datums.iter().map(|datum| builder.definition(datum).is_some()).collect();
    builder.within(&distinct(names, "defined")?, |builder| {
        let mut items = Vec::new();
        for (datum, is_definition) in datums.iter().zip(is_definition) {
            items.extend(builder.item(datum, is_definition)?);
        }
        Ok(items)
    })
}

/// A definition `(define (f x) e)`, as the labelled function that it is as an expression.
pub fn as_labelled(item: &Item) -> Option<Term> {
    let (Role::Definition(name, "define"), true) = (&item.role, item.term.style().headed) else {
        return None;
    };
    let style = Style { keyword: "define", headed: false, label: Some(*name), ..item.term.style() };
    Some(Term::compound(Head::new(Form::Lambda, item.term.binders(), style), item.term.parts().iter().cloned()))
}

fn style(keyword: &'static str, brackets: [Bracket; 3]) -> Style {
    Style { brackets, ..Style::keyword(keyword) }
}

impl Builder {
    fn item(&mut self, datum: &Datum<'_>, is_definition: bool) -> Parsed<Option<Item>> {
        if is_definition && let Some(definition) = Builder::default().definition(datum) {
            let definition = definition?;
            let role = Role::Definition(definition.name.0, definition.keyword);
            return Ok(Some(Item { term: self.value_of(&definition)?, role }));
        }
        Ok(match (datum.head().filter(|word| !self.binds(word)), datum.list().unwrap_or_default()) {
            (Some(word), _) if HEADERS.contains(&word) => None,
            (Some(word), parts) if TESTS.contains(&word) => match parts {
                [_, actual, expected] | [_, actual, expected, Datum { shape: Shape::Foreign(_), .. }] => {
                    Some(Item { term: self.expression(actual)?, role: Role::Test(self.expression(expected)?) })
                }
                _ => {
                    let message = format!("`{word}` takes an expression and the value that it should have");
                    return Err(datum.error(message, format!("write ({word} (+ 1 2) 3)")));
                }
            },
            _ => Some(Item::expression(self.expression(datum)?)),
        })
    }

    fn binds(&self, word: &str) -> bool {
        self.scope.get(&Name::new(word)).is_some_and(|count| *count > 0)
    }

    fn keyword(&self, word: &str) -> Option<(&'static str, Keyword)> {
        Dialect::Scheme.keyword(word).filter(|_| !self.binds(word))
    }

    fn within<T>(&mut self, names: &[Name], build: impl FnOnce(&mut Builder) -> T) -> T {
        self.count(names, true);
        let built = build(self);
        self.count(names, false);
        built
    }

    fn count(&mut self, names: &[Name], entering: bool) {
        for name in names {
            let count = self.scope.entry(*name).or_default();
            *count = if entering { *count + 1 } else { *count - 1 };
        }
    }

    fn expressions(&mut self, datums: &[Datum<'_>]) -> Parsed<Vec<Term>> {
        datums.iter().map(|datum| self.expression(datum)).collect()
    }

    fn expression(&mut self, datum: &Datum<'_>) -> Parsed<Term> {
        match &datum.shape {
            Shape::Word(word) => self.atom(datum, word),
            Shape::EmptyList => Ok(Term::constant(Const::Empty("'()"))),
            Shape::Foreign(rule) => Err(datum.foreign(*rule)),
            Shape::List(_, parts) => stack::guard(|| match datum.head().and_then(|word| self.keyword(word)) {
                Some((_, Keyword::Bool(_) | Keyword::Empty)) | None => self.call(datum, parts),
                Some((word, keyword)) => self.form(datum, word, keyword, &parts[1..]),
            }),
        }
    }

    fn atom(&self, datum: &Datum<'_>, word: &str) -> Parsed<Term> {
        match self.keyword(word) {
            Some((word, Keyword::Bool(truth))) => Ok(Term::constant(Const::Bool(truth, word))),
            Some((word, Keyword::Empty)) => Ok(Term::constant(Const::Empty(word))),
            Some((word, keyword)) => {
                Err(datum.error(format!("`{word}` is a keyword, and has no value of its own"), usage(word, keyword)))
            }
            None if word == ":" && !self.binds(word) => {
                Err(unsupported::construct("type annotations", datum.span.clone()))
            }
            None => datum.atom(word),
        }
    }

    fn call(&mut self, datum: &Datum<'_>, parts: &[Datum<'_>]) -> Parsed<Term> {
        let Some(operator) = parts.first() else {
            return Err(
                datum.error("expected a function between these brackets", "a call is (f x); the empty list is '()")
            );
        };
        // The operands of a foreign form need not be expressions, so it is refused before they are read.
        if let Some(word) = operator.word()
            && let Some(error) = unsupported::form(word, operator.span.clone()).filter(|_| !self.binds(word))
        {
            return Err(error);
        }
        Ok(Term::plain(Form::Call, style("", [datum.bracket(); 3]), self.expressions(parts)?))
    }

    fn form(&mut self, datum: &Datum<'_>, word: &'static str, keyword: Keyword, parts: &[Datum<'_>]) -> Parsed<Term> {
        let outer = datum.bracket();
        let form = match (keyword, parts) {
            (Keyword::Lambda, [parameters, body @ ..]) if !body.is_empty() => {
                let Some(names) = parameters.list() else {
                    return Err(parameters.error(
                        "expected the parameters, in brackets",
                        format!("{}; a rest parameter is not supported", usage(word, keyword)),
                    ));
                };
                return self.function(names, body, style(word, [outer, parameters.bracket(), outer]));
            }
            (Keyword::Define, _) => return self.labelled(datum),
            (Keyword::Let | Keyword::LetStar | Keyword::Letrec, [_, _, ..]) => {
                return self.binding_form(datum, word, keyword, parts);
            }
            (Keyword::Local, [definitions, body @ ..]) if !body.is_empty() => {
                return self.local(outer, definitions, body);
            }
            (Keyword::Begin, [_, ..]) => return self.sequence(parts, style(word, [outer; 3])),
            (Keyword::Cond, [_, ..]) => return self.cond(outer, parts),
            (Keyword::If, [_, _, _]) => Form::If(Test::NotFalse),
            (Keyword::IfZero, [_, _, _]) => Form::If(Test::Zero),
            (Keyword::And, _) => Form::And(Test::NotFalse),
            (Keyword::Or, _) => Form::Or(Test::NotFalse),
            (Keyword::Else, _) => {
                return Err(datum.error("`else` can only start the last clause of a `cond`", usage(word, keyword)));
            }
            _ => {
                let fault = if parts.len() > 3 { "too many parts" } else { "a part missing" };
                return Err(datum.error(format!("this `{word}` has {fault}"), usage(word, keyword)));
            }
        };
        Ok(Term::plain(form, style(word, [outer; 3]), self.expressions(parts)?))
    }

    fn function(&mut self, parameters: &[Datum<'_>], body: &[Datum<'_>], style: Style) -> Parsed<Term> {
        let names = parameters.iter().map(|datum| datum.binder("a parameter is a plain name, such as x"));
        let names = distinct(names.collect::<Parsed<Vec<_>>>()?, "a parameter")?;
        let body = self.within(&names, |builder| builder.body(body))?;
        Ok(Term::compound(Head::new(Form::Lambda, names, style), [body]))
    }

    fn cond(&mut self, outer: Bracket, clauses: &[Datum<'_>]) -> Parsed<Term> {
        let mut parts = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            let Some([test, answer @ ..]) = clause.list().filter(|parts| parts.len() >= 2) else {
                return Err(clause.error("expected a clause, with a test and an answer", usage("cond", Keyword::Cond)));
            };
            if test.word().and_then(|word| self.keyword(word)).is_none_or(|(_, keyword)| keyword != Keyword::Else) {
                parts.push(self.expression(test)?);
            } else if index + 1 < clauses.len() {
                return Err(
                    test.error("`else` can only start the last clause of a `cond`", "move this clause to the end")
                );
            }
            parts.push(self.body(answer)?);
        }
        Ok(Term::plain(Form::Cond, style("cond", [outer, outer, clauses[0].bracket()]), parts))
    }
}

/// How a form is written.
fn usage(word: &str, keyword: Keyword) -> String {
    match keyword {
        Keyword::Lambda => format!("write ({word} (x) body)"),
        Keyword::Let | Keyword::LetStar | Keyword::Letrec => {
            format!("write ({word} [x 1] body), or ({word} ([x 1] [y 2]) body) for several names")
        }
        Keyword::Local => "write (local [(define x 1)] body)".into(),
        Keyword::Define if word == "define" => "write (define x value) or (define (f x) body)".into(),
        Keyword::Define => "write (defvar x value) or (deffun (f x) body)".into(),
        Keyword::If | Keyword::IfZero => format!("write ({word} test then else)"),
        Keyword::Cond | Keyword::Else => "write (cond [test answer] [else answer])".into(),
        _ => format!("write ({word} a b)"),
    }
}
