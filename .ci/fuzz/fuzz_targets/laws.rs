//! What must hold of any text at all.

use betastep::{Dialect, Options, Program, Semantics, Strategy};

/// The text is refused with a place, or runs; and an expression, once printed, reads back the same.
pub fn hold(text: &str, dialect: Dialect) {
    _ = Program::parse(text);
    match Program::parse_as(text, dialect) {
        Ok(program) => run(&program, text),
        Err(error) => assert!(error.line() <= text.len() + 1 && error.hint().is_some(), "{error}"),
    }
}

fn run(program: &Program, text: &str) {
    let options = Options::new().max_steps(6);
    for options in [options, options.strategy(Strategy::Normal), options.semantics(Semantics::Closure)] {
        for mut trace in program.traces(options).take(3) {
            trace.by_ref().for_each(|step| _ = step.term().pretty(30));
            trace.finish();
        }
    }
    // Alone, an expression would lack the definitions, and an invisible character is printed as its code.
    let stands_alone = !text.contains("def");
    if let Some(trace) = program.traces(options).next().filter(|_| stands_alone && text.is_ascii()) {
        let printed = trace.start().to_string();
        if !printed.contains("<U+") {
            let back = Program::parse_as(&printed, program.dialect()).unwrap_or_else(|error| panic!("{printed}: {error}"));
            assert!(back.traces(options).next().is_some_and(|back| back.start().is_equivalent(&trace.start())), "{printed}");
        }
    }
}
