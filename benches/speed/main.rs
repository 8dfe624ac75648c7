//! Times betastep beside the `lambda_calculus` crate: `cargo bench -- [FILE.lam ...]`.
//!
//! Both sides are whole processes that write to the null device; the peer is this same program,
//! started with `--peer`. Runs alternate, and a ratio is one of medians.

mod workloads;

use std::error::Error;
use std::fs;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use betastep::{Dialect, Options, Program};
use lambda_calculus::{Classic, NOR};
use serde_json::Value;

type Fallible<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 21;
const PRINTED_STEPS: usize = 2000;

fn main() -> Fallible<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, mode, file] = args.as_slice()
        && flag == "--peer"
    {
        let (print, terms) = (mode == "print", fs::read_to_string(file)?);
        // The peer recurses as deep as its terms are.
        let worker = std::thread::Builder::new()
            .stack_size(1 << 30)
            .spawn(move || peer(&terms, print).map_err(|error| error.to_string()))?;
        return Ok(worker.join().map_err(|_| "the peer panicked")??);
    }

    let folder = tempfile::tempdir()?;
    let mut terms = workloads::terms();
    for file in args.iter().filter(|arg| !arg.starts_with("--")) {
        terms.push((Path::new(file).file_name().unwrap_or_default().display().to_string(), fs::read_to_string(file)?));
    }
    println!("| term | steps | task | betastep | peer | ratio |\n|---|---:|---|---:|---:|---:|");
    for (name, text) in &terms {
        race(name, text, folder.path())?;
    }
    println!("\n| program | semantics | time | peak memory |\n|---|---|---:|---:|");
    scale(folder.path())
}

/// Normalizes each line of `terms`, and prints either its first steps or its count and result.
fn peer(terms: &str, print: bool) -> Fallible<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    for line in terms.lines() {
        let mut term = lambda_calculus::parse(line, Classic).map_err(|error| format!("{error:?}"))?;
        if !print {
            let steps = term.reduce(NOR, 0);
            writeln!(out, "{steps} {term}")?;
        }
        for _ in 0..if print { PRINTED_STEPS } else { 0 } {
            if term.reduce(NOR, 1) == 0 {
                break;
            }
            writeln!(out, "{term}")?;
        }
    }
    Ok(out.flush()?)
}

fn betastep(file: &Path, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_betastep"));
    command.arg("trace").arg(file).args(flags.split_whitespace());
    command
}

fn peer_command(file: &Path, mode: &str) -> Fallible<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["--peer", mode]).arg(file);
    Ok(command)
}

fn save(folder: &Path, name: &str, text: &str) -> Fallible<PathBuf> {
    fs::write(folder.join(name), text)?;
    Ok(folder.join(name))
}

fn events(file: &Path, flags: &str, kind: &str) -> Fallible<Vec<Value>> {
    let output = betastep(file, flags).args(["--format", "json", "--quiet"]).stderr(Stdio::inherit()).output()?;
    let all = String::from_utf8(output.stdout)?.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    Ok(all.into_iter().filter(|event| event["event"] == kind).collect())
}

fn term_of(text: &str) -> Fallible<betastep::Term> {
    Ok(Program::parse_as(text, Dialect::Lambda)?.traces(Options::new()).next().ok_or("no term")?.start())
}

fn race(name: &str, text: &str, folder: &Path) -> Fallible<()> {
    let ours = save(folder, "ours.lam", text)?;
    // The peer has no `let`. An applied function takes the same one step.
    let starts = events(&ours, "--desugar --max-steps 0", "start")?;
    let lines: Vec<&str> = starts.iter().filter_map(|start| start["term"].as_str()).collect();
    let theirs = save(folder, "theirs.lam", &lines.join("\n"))?;

    let ends = events(&ours, "--strategy normal", "end")?;
    let answers = String::from_utf8(peer_command(&theirs, "quiet")?.stderr(Stdio::inherit()).output()?.stdout)?;
    if ends.is_empty() || ends.len() != answers.lines().count() {
        return Err(
            format!("{name}: both sides must read it; the peer takes closed λ-terms, without definitions").into()
        );
    }
    for (end, answer) in ends.iter().zip(answers.lines()) {
        let (steps, term) = answer.split_once(' ').ok_or("no answer from the peer")?;
        if end["steps"] != steps.parse::<u64>()?
            || !term_of(term)?.is_equivalent(&term_of(end["term"].as_str().unwrap_or_default())?)
        {
            return Err(format!("{name}: the two sides disagree: {} steps against {steps}", end["steps"]).into());
        }
    }

    let steps: u64 = ends.iter().filter_map(|end| end["steps"].as_u64()).sum();
    let first = format!("--strategy normal --max-steps {PRINTED_STEPS}");
    let tasks = [
        ("quiet", "--strategy normal --quiet".to_string(), "quiet"),
        ("JSON", format!("{first} --format json"), "print"),
        ("text", format!("{first} --width 100"), "print"),
    ];
    for (task, flags, mode) in tasks {
        let [us, them] = medians([betastep(&ours, &flags), peer_command(&theirs, mode)?])?;
        println!("| {name} | {steps} | {task} | {:.1} ms | {:.1} ms | {:.1} |", us * 1e3, them * 1e3, them / us);
    }
    Ok(())
}

/// The median seconds of each command.
fn medians(mut commands: [Command; 2]) -> Fallible<[f64; 2]> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..RUNS {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            let status = command.stdout(Stdio::null()).status()?;
            times.push(start.elapsed().as_secs_f64());
            if !matches!(status.code(), Some(0 | 3)) {
                return Err(format!("{command:?} failed: {status}").into());
            }
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    }))
}

/// The seconds and the peak resident memory of one run. Linux says the peak, while the run lasts.
fn watch(mut command: Command) -> Fallible<(f64, String)> {
    let (start, mut child) = (Instant::now(), command.stdout(Stdio::null()).spawn()?);
    let mut peak: Option<f64> = None;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line.and_then(|line| line.trim_end_matches("kB").trim().parse().ok()).or(peak);
        std::thread::sleep(Duration::from_micros(500));
    }
    Ok((start.elapsed().as_secs_f64(), peak.map_or("unknown".into(), |peak| format!("{:.0} MB", peak * 1024.0 / 1e6))))
}

fn scale(folder: &Path) -> Fallible<()> {
    let small = save(folder, "small.scm", &workloads::sum(100_000))?;
    let large = save(folder, "large.scm", &workloads::sum(1_000_000))?;
    let counting = save(folder, "counting.scm", workloads::COUNTING)?;
    for semantics in ["hygienic", "closure"] {
        let flags = format!("--semantics {semantics}");
        // The machine takes ten steps for each number, a few more than the usual limit.
        let quiet = format!("{flags} --max-steps 20000000");
        if events(&large, &quiet, "end")?.first().is_none_or(|end| end["term"] != "500000500000") {
            return Err(format!("the sum is wrong under {semantics}").into());
        }
        let quiet = quiet + " --quiet";
        let [short, long] = medians([betastep(&small, &quiet), betastep(&large, &quiet)])?;
        let (_, peak) = watch(betastep(&large, &quiet))?;
        println!(
            "| sum to 1,000,000 | {semantics} | {long:.2} s, {:.1} times that of 100,000 | {peak} |",
            long / short
        );
        for (name, more) in [
            ("counting, 10,000,000 steps", "--quiet"),
            ("counting, 1,000,000 steps as text", "--max-steps 1000000"),
            ("counting, 1,000,000 steps as JSON", "--max-steps 1000000 --format json"),
        ] {
            let (time, peak) = watch(betastep(&counting, &format!("{flags} {more}")))?;
            println!("| {name} | {semantics} | {time:.2} s | {peak} |");
        }
    }
    Ok(())
}
