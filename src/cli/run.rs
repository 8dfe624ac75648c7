//! `trace` and `compare`: from flags to columns, and from a source to output.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use clap::ValueEnum;

use super::args::{Color, CompareArgs, RunArgs, SemanticsOrAll, TraceArgs};
use super::report::{Failure, warn};
use super::{files, terminal_width};
use crate::compare::{Comparison, Ending, Round};
use crate::document::{Author, Selection};
use crate::eval::{Limits, Semantics, Session, Settings, Strategy};
use crate::explain::Narrator;
use crate::language::Program;
use crate::print::{Memo, Notation, legible};
use crate::render::{Events, Format, Medium};
use crate::syntax::{self, Diagnostic, Parsed, Source};
use crate::term::Name;

/// A narrower page could not hold a step's number, its rule and a name.
const NARROWEST: usize = 20;

pub struct Job {
    pub args: RunArgs,
    columns: Vec<(Semantics, Strategy)>,
    comparing: bool,
    /// Give a table of results, rather than every step.
    summary: bool,
}

/// Refuses an environment semantics under a strategy other than `value`.
pub fn check_runs(columns: &[(Semantics, Strategy)]) -> Parsed<()> {
    columns.iter().find(|(semantics, strategy)| !semantics.runs_under(*strategy)).map_or(
        Ok(()),
        |(semantics, strategy)| {
            Err(Diagnostic::error(format!(
                "--semantics {} runs only under --strategy value, not {}",
                semantics.name(),
                strategy.name()
            ))
            .hint("leave out --strategy, or choose a substitution semantics, such as hygienic"))
        },
    )
}

/// Every pairing of the semantics and strategies, with the defaults for a list that is empty.
pub fn pairings(semantics: &[Semantics], strategies: &[Strategy]) -> Vec<(Semantics, Strategy)> {
    let semantics = match (semantics, strategies.len()) {
        ([], 0 | 1) => &[Semantics::Naive, Semantics::Hygienic],
        ([], _) => &[Semantics::Hygienic][..],
        (given, _) => given,
    };
    let strategies = if strategies.is_empty() { &[Strategy::Value] } else { strategies };
    semantics.iter().flat_map(|semantics| strategies.iter().map(|strategy| (*semantics, *strategy))).collect()
}

impl Job {
    pub fn trace(args: TraceArgs) -> Parsed<Job> {
        let columns = vec![(args.semantics, args.strategy)];
        check_runs(&columns)?;
        Ok(Job { args: args.run, columns, comparing: false, summary: false })
    }

    pub fn compare(args: CompareArgs) -> Parsed<Job> {
        let summary = args.semantics.contains(&SemanticsOrAll(None));
        let named: Vec<Semantics> = args.semantics.iter().filter_map(|choice| choice.0).collect();
        let mut columns = pairings(if summary { Semantics::value_variants() } else { &named }, &args.strategy);
        columns.retain(|(semantics, strategy)| !summary || semantics.runs_under(*strategy));
        check_runs(&columns)?;
        Ok(Job { args: args.run, columns, comparing: true, summary })
    }

    /// Does the job as the command line asks.
    pub fn run(&self, stdout: &mut dyn Write) -> Result<u8, Failure> {
        let args = &self.args;
        let output = args.output.as_deref().filter(|path| *path != Path::new("-"));
        let format = args.format.or(output.and_then(Format::of_path)).unwrap_or(Format::Text);
        if format == Format::Json && args.blank.is_some() {
            return Err(Diagnostic::error("--blank makes a worksheet, which JSON cannot be")
                .hint("choose another --format")
                .into());
        }
        if output.zip(args.file.as_deref()).is_some_and(|(output, input)| files::is_same_file(output, input)) {
            return Err(Diagnostic::error("--output names the program's own file")
                .hint("choose another name, so that the program is kept")
                .into());
        }
        let source = Rc::new(match (&args.expression, &args.file) {
            (Some(text), _) => Source::from_bytes("<program>", text.as_bytes())?,
            (None, Some(path)) => files::read_source(path)?,
            (None, None) => files::read_piped(if self.comparing { "compare" } else { "trace" })?,
        });
        let program = self.read(&source).map_err(Failure::within(&source))?;
        match output {
            Some(path) => files::write_whole(path, |out| Ok(self.write(&source, &program, format, false, out)?)),
            None => Ok(self.write(&source, &program, format, true, stdout)?),
        }
    }

    fn inline(&self) -> Option<Name> {
        self.args.inline.as_ref().map(|name| Name::new(Source::new("", name).text()))
    }

    pub fn read(&self, source: &Source) -> Parsed<Program> {
        let reading = syntax::parse(source, self.args.reading.choices())?;
        reading.warnings.iter().for_each(|warning| warn(warning, Some(source), self.args.look));
        let program = if self.args.desugar { reading.program.desugared() } else { reading.program };
        if self.args.closed {
            syntax::require_closed(&program)?;
        }
        if let Some(name) =
            self.inline().filter(|name| !program.items.iter().any(|item| Session::can_inline(item, *name)))
        {
            return Err(Diagnostic::error(format!("--inline found no `let` or applied function that binds `{name}`"))
                .hint("name a variable that a non-recursive let binds, or a parameter of a function that is called where it stands"));
        }
        Ok(program)
    }

    fn settings(&self) -> Vec<Settings> {
        let (args, usual) = (&self.args, if self.args.quiet { Limits::QUIET } else { Limits::SHOWN });
        let limits = |semantics: Semantics| Limits {
            steps: args.max_steps.unwrap_or(usual.steps),
            // Renaming everything leaves nothing shared, so a node costs several times as much.
            size: args.max_size.unwrap_or(if semantics == Semantics::RenameAll {
                Limits::SHOWN.size
            } else {
                usual.size
            }),
            digits: args.max_digits.unwrap_or(usual.digits),
        };
        self.columns
            .iter()
            .map(|&(semantics, strategy)| Settings {
                semantics,
                strategy,
                limits: limits(semantics),
                inline: self.inline(),
            })
            .collect()
    }

    /// Runs `program` into `out`, and gives the exit code.
    pub fn write(
        &self,
        source: &Source,
        program: &Program,
        format: Format,
        is_stdout: bool,
        out: &mut dyn Write,
    ) -> io::Result<u8> {
        let (args, settings) = (&self.args, self.settings());
        let narrator = Narrator { program, notation: Notation::of(program).in_ascii(args.look.ascii) };
        let selection = Selection { steps: args.steps.clone(), fold: args.fold.clone(), blank: args.blank.clone() };
        let run = |present: &mut dyn FnMut(Round<'_>) -> io::Result<Vec<Ending>>| {
            Comparison::new(program, &settings).run(program, present).map(|code| if self.comparing { 0 } else { code })
        };
        if format == Format::Json {
            let (explain, quiet, comparing) = (args.explain, args.quiet, self.comparing);
            let mut events = Events { out, narrator, selection, explain, quiet, comparing, memo: Memo::default() };
            return run(&mut |round| events.round(round));
        }

        let on_screen = is_stdout && format == Format::Text;
        let width = args.width.map(|width| width as usize).or(terminal_width(io::stdout()).filter(|_| on_screen));
        let width = width.map_or(format.usual_width(), |width| if width == 0 { 0 } else { width.max(NARROWEST) });
        let file = args.file.as_deref().filter(|path| *path != Path::new("-")).and_then(Path::file_name);
        let title =
            file.map_or(if self.comparing { "Comparison" } else { "Trace" }.into(), |name| name.to_string_lossy());
        let medium = Medium {
            format,
            width,
            color: if on_screen { args.look.colors(&io::stdout()) } else { args.look.color == Color::Always },
            ascii: args.look.ascii,
            standalone: args.standalone,
            title: &legible(&title, args.look.ascii),
            source: source.text(),
        };
        let quiet = args.quiet || self.summary;
        let author =
            Author { narrator, selection, width, explain: args.explain, quiet, linked: format == Format::Html };
        let mut sink = medium.sink(out)?;
        author.preface(&settings, &mut *sink)?;
        let code = run(&mut |round| author.example(round, &mut *sink))?;
        sink.finish().map(|()| code)
    }
}
