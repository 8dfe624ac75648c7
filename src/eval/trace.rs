//! One run of one term, a step at a time.

use std::mem;

use super::loops::{LoopWatch, Snapshot};
use super::machine::Machine;
use super::read_back::read_back;
use super::reducer::Reducer;
use super::rules::{Action, Binds, World, rule_for};
use super::step::Stepped;
use super::strategy::Phase;
use super::top_level::{Meaning, TopLevel};
use super::{End, Halt, Limit, Limits, Rule, Semantics, Settings, Step, Strategy};
use crate::term::{Context, Env, Name, NameSet, Path, Term};

/// In a larger term that hit a limit, a closure is left to show as its code.
const READ_BACK_UNFINISHED: u32 = 1_000_000;

/// Iterating takes steps; it never builds the whole term unless `state` or `term` is asked for.
#[derive(Clone)]
pub struct Trace {
    context: Context,
    world: World,
    pub settings: Settings,
    reducer: Reducer,
    machine: Option<Machine>,
    stage: Stage,
    /// The term is an abbreviation: nothing is done to it but inlining.
    unevaluated: bool,
    watch: Option<LoopWatch>,
    steps: u64,
    halt: Option<Halt>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Inlining,
    Starting,
    Running,
}

/// Where a trace stands.
#[derive(Clone)]
pub struct State {
    pub term: Term,
    /// The place of the last step.
    pub path: Path,
    /// A machine's environment, and how much of `path` leads to the expression that runs in it.
    pub env: Option<(Env, usize)>,
}

/// The place of the leftmost `let` or applied function that binds `name`.
pub fn inline_site(term: &Term, name: Name) -> Option<Path> {
    term.position(|term| Binds::of(term).is_some_and(|binds| binds.names().contains(&name)))
}

impl Trace {
    pub(super) fn new(term: &Term, world: World, settings: Settings, unevaluated: bool) -> Trace {
        let site = settings.inline.and_then(|name| inline_site(term, name));
        let machine = settings.semantics.uses_environments().then(|| Machine::new(settings.semantics));
        // An optimizer works on the text, whichever way the program is then run.
        let policy = if machine.is_some() { Semantics::Hygienic } else { settings.semantics };
        let mut reducer = Reducer::new(policy, settings.strategy, &world);
        reducer.phase = Phase::Fire;
        Trace {
            context: Context::at(term.clone(), site.as_deref().unwrap_or_default()),
            stage: if site.is_some() { Stage::Inlining } else { Stage::Starting },
            watch: Some(LoopWatch::default()),
            steps: 0,
            halt: None,
            world,
            settings,
            reducer,
            machine,
            unevaluated,
        }
    }

    /// A new trace of `term`, among the definitions that this one has made so far.
    pub fn fork(&self, term: &Term, semantics: Semantics, strategy: Strategy, limits: Limits) -> Trace {
        let mut world = World { limits, open: self.world.open || strategy.is_strong(), ..self.world.clone() };
        if semantics.is_lexical() {
            world.top.avoid(term);
        }
        Trace::new(term, world, Settings::new(semantics, strategy, limits), false)
    }

    /// The same trace, but one that goes on for as long as it is asked to, round a loop too.
    pub fn ignoring_loops(self) -> Trace {
        let world = World { limits: Limits { steps: u64::MAX, ..self.world.limits }, ..self.world };
        Trace { watch: None, halt: None, world, ..self }
    }

    /// The same trace, allowed `steps` more steps and watching for loops from here on.
    pub fn for_another(&self, steps: u64) -> Trace {
        let mut trace = Trace { watch: Some(LoopWatch::default()), ..self.clone() };
        trace.world.limits.steps = self.steps.saturating_add(steps);
        trace
    }

    /// Takes the step at `path` in a trace that has not begun, if a rule applies there.
    pub fn step_at(&mut self, path: &[usize]) -> Option<Step> {
        self.context = Context::at(self.term(), path);
        if matches!(rule_for(&self.context, &self.world), Ok(Action::Nothing) | Err(_)) {
            return None;
        }
        self.stage = Stage::Running;
        self.next_counted().filter(|_| self.path() == path)
    }

    /// The next step, past any renaming.
    pub fn next_counted(&mut self) -> Option<Step> {
        self.find(|step| step.rule.counts())
    }

    #[inline(always)]
    fn advance(&mut self) -> Stepped<Step> {
        if self.stage == Stage::Starting {
            self.start()?;
        }
        let mut step = match &mut self.machine {
            Some(machine) if self.stage == Stage::Running => {
                machine.step(&mut self.context, &mut self.world, self.steps)
            }
            _ => self.reducer.step(&mut self.context, &mut self.world, self.steps),
        }?;
        if step.rule.counts() {
            self.steps += 1;
            match self.stage {
                Stage::Inlining => (step.rule, self.stage) = (Rule::Inline, Stage::Starting),
                _ => {
                    if let Some(earlier) = self.earlier_step() {
                        self.halt = Some(Halt::Loop(earlier));
                    }
                }
            }
        }
        Ok(step)
    }

    #[cold]
    fn start(&mut self) -> Result<(), Halt> {
        self.context = Context::new(self.term());
        (self.stage, self.reducer.phase) = (Stage::Running, Phase::Examine);
        self.earlier_step();
        if self.unevaluated { Err(Halt::Value) } else { Ok(()) }
    }

    /// The step that the run has come back to, if it has.
    #[inline(always)]
    fn earlier_step(&mut self) -> Option<u64> {
        let (context, watch) = (&self.context, self.watch.as_mut()?);
        let (shape, size) = (context.shape(), context.size_with(&context.focus));
        match &self.machine {
            None => watch.observe(self.steps, shape, size, || Snapshot {
                term: context.whole(),
                path: Path::new(),
                envs: Vec::new(),
            }),
            // The same term may be a value at one time and code at another; every loop runs code.
            Some(machine) if machine.phase != Phase::Examine => None,
            Some(machine) => watch.observe(self.steps, shape ^ machine.env.shape(), size, || {
                let envs = machine.returns.iter().cloned().chain([(0, machine.env.clone())]).collect();
                Snapshot { term: context.whole(), path: context.path(), envs }
            }),
        }
    }

    #[inline(never)]
    fn run_out(&mut self) {
        while self.halt.is_none() {
            match self.advance() {
                Ok(step) => self.reducer.spare.keep(step.redex),
                Err(halt) => self.halt = Some(*halt),
            }
        }
    }

    /// Takes all the steps that are left.
    pub fn finish(&mut self) -> End {
        self.run_out();
        let mut halt = self.halt.unwrap_or(Halt::Value);
        let focus = self.context.focus.clone();
        if let Halt::Limit(_) = halt {
            // No place in the term matters any more, and it may be too large to copy.
            let context = mem::replace(&mut self.context, Context::new(focus.clone()));
            self.context.focus = context.into_whole();
            self.machine.iter_mut().for_each(|machine| machine.returns = Vec::new());
        }
        let (mut term, mut top) = (self.term(), self.world.top.clone());
        let is_readable = !matches!(halt, Halt::Limit(_)) || term.size() <= READ_BACK_UNFINISHED;
        if self.settings.semantics == Semantics::Closure && is_readable {
            match read_back(&term, &mut top) {
                read if read.size() <= self.world.limits.size.max(term.size()) => term = read,
                _ if halt == Halt::Value => halt = Halt::Limit(Limit::Size(self.world.limits.size)),
                _ => {}
            }
        }
        let lifted = if halt == Halt::Value { top.lifted_for(&term) } else { Vec::new() };
        End { halt, steps: self.steps, term, focus, lifted }
    }

    /// Whether the finished trace stopped at a value that normal order would take further.
    pub fn stopped_short(&self) -> bool {
        let limits = Limits { steps: 1, ..self.world.limits };
        self.halt == Some(Halt::Value)
            && !(self.settings.strategy.is_strong() || self.machine.is_some())
            && self.fork(&self.term(), Semantics::Naive, Strategy::Normal, limits).next().is_some()
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn term(&self) -> Term {
        self.context.whole()
    }

    /// The result of the last step; once the trace has halted, the term that it halted at.
    pub fn focus(&self) -> &Term {
        &self.context.focus
    }

    pub fn path(&self) -> Path {
        self.context.path()
    }

    pub fn size(&self) -> u32 {
        self.context.size_with(&self.context.focus)
    }

    pub fn shape(&self) -> u32 {
        self.context.shape()
    }

    /// The current environment of a machine.
    pub fn env(&self) -> Option<&Env> {
        self.machine.as_ref().map(|machine| &machine.env)
    }

    pub fn state(&self) -> State {
        let env = self.machine.as_ref().map(|machine| (machine.env.clone(), machine.body_depth()));
        State { term: self.term(), path: self.path(), env }
    }

    /// The step that made the innermost frame of `env`, if it is one of this trace's.
    pub fn step_that_made(&self, env: &Env) -> Option<u64> {
        env.made_at().checked_sub(self.world.clock).filter(|step| *step > 0)
    }

    pub fn is_lifted(&self, name: Name) -> bool {
        !self.world.top.vocabulary.outermost.contains(&name) && matches!(self.meaning(name), Some(Meaning::Defined(_)))
    }

    pub fn lifted_names(&self) -> NameSet {
        self.world.top.lifted_names()
    }

    pub fn meaning(&self, name: Name) -> Option<&Meaning> {
        self.world.top.meaning(name)
    }

    /// The value of a finished trace, and the top level as it leaves it.
    pub(super) fn into_value(self, top: &mut TopLevel) -> Term {
        *top = self.world.top;
        self.context.into_whole()
    }
}

impl Iterator for Trace {
    type Item = Step;

    #[inline(never)]
    fn next(&mut self) -> Option<Step> {
        if self.halt.is_some() {
            return None;
        }
        self.advance().map_err(|halt| self.halt = Some(*halt)).ok()
    }
}
