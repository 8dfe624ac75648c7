//! The library, as another crate uses it.

use betastep::{Dialect, Options, Outcome, Program, Semantics};

#[test]
fn a_syntax_error_has_a_place_and_a_hint() {
    let error = Program::parse("1\n  (+ 1 2").unwrap_err();
    assert_eq!(error.to_string(), "2:3: this `(` is never closed");
    assert!(error.hint().is_some());
}

#[test]
fn definitions_take_effect_even_if_their_traces_are_dropped() {
    let program = Program::parse("(define a (+ 1 2)) (* a a) (define b (1 2)) 4").unwrap();
    let mut traces: Vec<_> = program.traces(Options::new()).collect();
    assert_eq!(traces.iter().map(|trace| trace.defines().unwrap_or_default()).collect::<Vec<_>>(), ["a", "", "b"]);
    assert_eq!(traces.remove(1).finish().term().to_string(), "9");
    let end = traces.remove(1).finish();
    assert_eq!((end.outcome(), end.error(), end.steps()), (Outcome::Error, Some("not-a-function"), 0));
    assert_eq!(end.message(), Some("1 is called, but is not a function."));
}

#[test]
fn options_choose_the_semantics() {
    let program = Program::parse_as("(λx.λy.x) y", Dialect::Lambda).unwrap();
    let numbers = |options| program.traces(options).flatten().map(|step| step.number()).collect::<Vec<_>>();
    assert_eq!(numbers(Options::new()), [None, Some(1)]);
    assert_eq!(numbers(Options::new().semantics(Semantics::Naive)), [Some(1)]);
    assert_eq!(numbers(Options::new().max_steps(0)), []);
}

#[test]
fn terms_are_indented_to_fit() {
    let program = Program::parse("(lambda (n) (if (zero? n) 1 (* n 2)))").unwrap();
    let term = program.traces(Options::new()).next().unwrap().start();
    assert_eq!(term.pretty(24), "(lambda (n)\n  (if (zero? n)\n      1\n      (* n 2)))");
}
