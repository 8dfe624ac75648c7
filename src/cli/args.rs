//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

use crate::document::Ranges;
use crate::eval::{Rule, Semantics, Strategy};
use crate::language::Dialect;
use crate::render::Format;
use crate::syntax::{Choices, Names};

const EXAMPLES: &str = r"Examples:
  betastep trace -e '((lambda (x) (+ x 4)) 3)'
  betastep compare -e '(λx.λy.x) y'
  betastep compare scope.scm --semantics closure,dynamic
  betastep trace factorial.scm --explain --output factorial.html
  betastep notes lecture.md
  betastep find --count 3
  betastep check homework/*.txt

Exit codes: 0 an answer; 1 stuck, wrong or stale; 2 bad input or flags; 3 a loop or a limit.";

const TRACE_EXAMPLES: &str = r"Examples:
  betastep trace -e '((lambda (x) (+ x 4)) 3)'
  betastep trace -e 'let inc = \x -> x + 1 in inc 10' --explain
  betastep trace church.lc --strategy normal --fold unfold
  betastep trace scope.scm --semantics closure
  betastep trace sum.scm --blank all --standalone --output worksheet.tex";

const COMPARE_EXAMPLES: &str = r"Examples:
  betastep compare -e '(λx.λy.x) y'
  betastep compare scope.scm --semantics closure,dynamic
  betastep compare scope.scm --semantics all
  betastep compare omega.scm --strategy value,name
  betastep compare lets.scm --inline f";

const NOTES_EXAMPLES: &str = r"A region is marked by two comments. Its first takes the arguments of trace or compare.
  Markdown   <!-- betastep compare capture.scm --explain -->    <!-- /betastep -->
  LaTeX      % betastep trace -e '(+ 1 2)'                      % /betastep
  Typst      // betastep trace sum.scm --blank all              // /betastep";

const CHECK_EXAMPLES: &str = r"A derivation is any definitions, a term, and a line for each step:
  (+ (+ 3 4) 5)
  -> (+ 7 5)
  -> 12
=, ->, => and → claim one step; ->* and →* any number. Elsa files are read too.";

const FIND_EXAMPLES: &str = r"Examples:
  betastep find
  betastep find --semantics closure,dynamic --answers
  betastep find --strategy value,name --dialect lambda --count 1 --seed 42";

/// Shows how a program is evaluated, one rule at a time.
#[derive(Parser)]
#[command(name = "betastep", version, after_help = EXAMPLES, max_term_width = 100, arg_required_else_help = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print every reduction step of a program
    #[command(after_help = TRACE_EXAMPLES)]
    Trace(TraceArgs),
    /// Run a program under several semantics or strategies, side by side
    #[command(after_help = COMPARE_EXAMPLES)]
    Compare(CompareArgs),
    /// Fill the marked regions of Markdown, LaTeX or Typst notes
    #[command(after_help = NOTES_EXAMPLES)]
    Notes(NotesArgs),
    /// Check derivations that people wrote, and name their mistakes
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArgs),
    /// Search for small programs on which two semantics or strategies disagree
    #[command(after_help = FIND_EXAMPLES)]
    Find(FindArgs),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct TraceArgs {
    /// How parameters get their values
    #[arg(long, value_enum, default_value_t)]
    pub semantics: Semantics,
    /// Which redex is next
    #[arg(long, value_enum, default_value_t)]
    pub strategy: Strategy,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct CompareArgs {
    /// The semantics to compare; `all` gives a table of results [default: naive,hygienic]
    #[arg(long, value_delimiter = ',', value_name = "S,S,...")]
    pub semantics: Vec<SemanticsOrAll>,
    /// The strategies to compare [default: value]
    #[arg(long, value_delimiter = ',', value_name = "S,S,...")]
    pub strategy: Vec<Strategy>,
    #[command(flatten)]
    pub run: RunArgs,
}

/// Without a semantics, it is all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SemanticsOrAll(pub Option<Semantics>);

impl ValueEnum for SemanticsOrAll {
    fn value_variants<'a>() -> &'a [SemanticsOrAll] {
        static ALL: std::sync::LazyLock<Vec<SemanticsOrAll>> = std::sync::LazyLock::new(|| {
            Semantics::value_variants().iter().copied().map(Some).chain([None]).map(SemanticsOrAll).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        self.0.map_or(Some("all".into()), |semantics| semantics.to_possible_value())
    }
}

#[derive(Args)]
pub struct RunArgs {
    /// The program's file, or - for standard input
    pub file: Option<PathBuf>,
    /// The program itself
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "PROGRAM",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    pub expression: Option<String>,
    /// First inline the leftmost let or applied function that binds NAME
    #[arg(long, value_name = "NAME")]
    pub inline: Option<String>,
    /// Rewrite each let as an applied function
    #[arg(long)]
    pub desugar: bool,
    /// Refuse a program that has free variables
    #[arg(long)]
    pub closed: bool,
    #[command(flatten)]
    pub reading: ReadingArgs,

    /// Say in a sentence what each step does
    #[arg(long, help_heading = "What to show")]
    pub explain: bool,
    /// Show results, and no steps
    #[arg(short, long, help_heading = "What to show")]
    pub quiet: bool,
    /// Show only these steps: 3..7, 10.., 1,4
    #[arg(long, value_name = "STEPS", help_heading = "What to show")]
    pub steps: Option<Ranges>,
    /// Fold the steps of these rules into "... 12 steps ..."
    #[arg(long, value_delimiter = ',', value_name = "RULE,...", help_heading = "What to show")]
    pub fold: Vec<Rule>,
    /// Leave these steps for students to fill in: all, 2..4, 1,3
    #[arg(long, value_name = "STEPS", help_heading = "What to show")]
    pub blank: Option<Ranges>,

    /// [default: by the extension of --output, or text]
    #[arg(long, help_heading = "Output")]
    pub format: Option<Format>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Make Markdown, LaTeX or Typst a whole document, not a fragment
    #[arg(long, help_heading = "Output")]
    pub standalone: bool,
    /// Wrap at this many columns; 0 never wraps [default: the terminal's width]
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub width: Option<u32>,
    #[command(flatten)]
    pub look: LookArgs,

    /// Stop after this many steps [default: 1000; with --quiet, 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_steps: Option<u64>,
    /// Stop before a term has more nodes [default: 2000000; with --quiet, 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = value_parser!(u32).range(1..=4_000_000_000))]
    pub max_size: Option<u32>,
    /// Stop before a number has more digits [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    pub max_digits: Option<usize>,
}

#[derive(Args, Clone, Copy)]
pub struct ReadingArgs {
    /// The notation [default: detected]
    #[arg(long)]
    pub dialect: Option<Dialect>,
    /// In the lambda dialect, whether xy is two names or one [default: detected]
    #[arg(long)]
    pub names: Option<Names>,
}

impl ReadingArgs {
    pub fn choices(self) -> Choices {
        Choices { dialect: self.dialect, names: self.names }
    }
}

#[derive(Args, Clone, Copy, Default)]
pub struct LookArgs {
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_enum, default_value_t, value_name = "WHEN", help_heading = "Output")]
    pub color: Color,
    /// Write only ASCII characters
    #[arg(long, help_heading = "Output")]
    pub ascii: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Color {
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ListFormat {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct NotesArgs {
    /// Files that end in .md, .tex or .typ
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Write nothing; exit with 1 if a region is out of date
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub look: LookArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Files of derivations, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The strategy whose steps the arrows claim
    #[arg(long, value_enum, default_value_t)]
    pub strategy: Strategy,
    /// Name each mistake, but withhold the right line
    #[arg(long)]
    pub hide_answers: bool,
    /// Give up on a many-step arrow after this many steps
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = value_parser!(u64).range(1..))]
    pub max_steps: u64,
    #[command(flatten)]
    pub reading: ReadingArgs,
    /// Text for people, or JSON for a grading script
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: ListFormat,
    #[command(flatten)]
    pub look: LookArgs,
}

#[derive(Args)]
pub struct FindArgs {
    /// Two semantics, or the one to compare two strategies under [default: naive,hygienic]
    #[arg(long, value_delimiter = ',', value_name = "S,S")]
    pub semantics: Vec<Semantics>,
    /// Two strategies, or the one to compare two semantics under [default: value]
    #[arg(long, value_delimiter = ',', value_name = "S,S")]
    pub strategy: Vec<Strategy>,
    /// How many programs to print
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u16).range(1..=1000))]
    pub count: u16,
    /// The same seed gives the same programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The notation of the programs
    #[arg(long, default_value = "scheme")]
    pub dialect: Dialect,
    /// Follow each program with its two results, in a comment
    #[arg(long)]
    pub answers: bool,
    /// Text for people, or JSON for a script
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub format: ListFormat,
    #[command(flatten)]
    pub look: LookArgs,
}
