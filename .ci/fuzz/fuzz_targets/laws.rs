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
    let Some(trace) = program.traces(options).next().filter(|_| !text.contains("def") && text.is_ascii()) else {
        return;
    };
    let printed = trace.start().to_string();
    // Other parts of the program may be what showed that its names are words, or bound a library's name.
    let context = if program.dialect() == Dialect::Lambda { "some_word = 0\n" } else { "" };
    match Program::parse_as(&format!("{context}{printed}"), program.dialect()) {
        _ if printed.contains("<U+") => {}
        Ok(back) => {
            let back = back.traces(options).next();
            assert!(back.is_some_and(|back| back.start().is_equivalent(&trace.start())), "{printed}");
        }
        Err(error) => assert!(error.message().contains("not supported"), "{printed}: {error}"),
    }
}
