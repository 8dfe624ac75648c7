//! The command line: the only part that touches files, the terminal and the environment.

mod args;
mod check;
mod files;
mod find;
mod notes;
mod report;
mod run;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Color, Command, LookArgs};
use report::Failure;
use run::Job;

/// Runs the `betastep` program on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let command = Cli::parse().command;
    let look = match &command {
        Command::Trace(args) => args.run.look,
        Command::Compare(args) => args.run.look,
        Command::Notes(args) => args.look,
        Command::Check(args) => args.look,
        Command::Find(args) => args.look,
        Command::Completions { .. } => LookArgs::default(),
    };
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    let outcome = dispatch(command, &mut out).and_then(|code| Ok(out.flush().map(|()| code)?));
    ExitCode::from(match outcome {
        Ok(code) => code,
        // The reader has all that it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(failure) => failure.report(look),
    })
}

fn dispatch(command: Command, out: &mut dyn Write) -> Result<u8, Failure> {
    match command {
        Command::Trace(args) => Job::trace(args)?.run(out),
        Command::Compare(args) => Job::compare(args)?.run(out),
        Command::Notes(args) => notes::run(&args, out),
        Command::Check(args) => check::run(&args, out),
        Command::Find(args) => find::run(&args, out),
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it gets one that cannot.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "betastep", &mut script);
            Ok(out.write_all(&script).map(|()| 0)?)
        }
    }
}

impl LookArgs {
    fn colors(self, stream: &impl IsTerminal) -> bool {
        let variable = |name: &str| std::env::var_os(name).unwrap_or_default();
        match self.color {
            Color::Auto => stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb",
            color => color == Color::Always,
        }
    }
}

fn terminal_width(stream: io::Stdout) -> Option<usize> {
    terminal_size::terminal_size_of(stream).map(|(width, _)| width.0.into())
}
