//! The four substitution semantics: one reducer, and a policy for what to rename first.

use std::cell::Cell;
use std::mem;

use super::rename::Renamer;
use super::rules::{Action, Binds, World, rule_for, split_letrec};
use super::strategy::Phase;
use super::substitute::Substitution;
use super::top_level::Meaning;
use super::{Detail, Halt, Limit, Rule, Semantics, Step, Strategy, faults};
use crate::term::{Context, Form, Name, Term};

/// The fewest lifted definitions at which it pays to look for unused ones.
const SWEEP: usize = 64;

#[derive(Clone)]
pub struct Reducer {
    policy: Semantics,
    strategy: Strategy,
    pub phase: Phase,
    /// The focus has had its renaming.
    renamed: bool,
    /// Stamps the terms that hold no redex, so that no value is searched twice. It is given up
    /// once that depends on where a term stands.
    stamp: Option<u32>,
    sweep_at: usize,
}

/// Puts `result` in focus, if the limits allow one more step, and gives the redex.
#[inline]
pub fn commit(context: &mut Context, result: Term, world: &World, steps: u64) -> Result<Term, Halt> {
    check_steps(world, steps)?;
    if context.size_with(&result) > world.limits.size {
        return Err(Halt::Limit(Limit::Size(world.limits.size)));
    }
    Ok(mem::replace(&mut context.focus, result))
}

#[inline]
fn check_steps(world: &World, steps: u64) -> Result<(), Halt> {
    if steps < world.limits.steps { Ok(()) } else { Err(Halt::Limit(Limit::Steps(world.limits.steps))) }
}

impl Reducer {
    pub fn new(policy: Semantics, strategy: Strategy) -> Reducer {
        thread_local!(static STAMPS: Cell<u32> = const { Cell::new(0) });
        STAMPS.set(STAMPS.get().saturating_add(1));
        let stamp = Some(STAMPS.get()).filter(|stamp| *stamp < u32::MAX);
        Reducer { policy, strategy, phase: Phase::Examine, renamed: false, stamp, sweep_at: SWEEP }
    }

    /// Takes the step that follows `steps` others, or the renaming that it needs.
    #[inline]
    pub fn step(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Result<Step, Halt> {
        loop {
            self.phase = match self.phase {
                Phase::Examine if self.stamp == Some(context.focus.settled_by().get()) => Phase::Settled,
                Phase::Examine => {
                    if context.is_under_binder() && depends_on_place(context, world) {
                        self.stamp = None;
                    }
                    self.strategy.examine(context)
                }
                Phase::Settled => self.settle(context, world)?,
                Phase::Fire => match self.fire(context, world, steps)? {
                    Some(step) => return Ok(step),
                    None => self.phase,
                },
            }
        }
    }

    #[inline]
    fn settle(&self, context: &mut Context, world: &World) -> Result<Phase, Halt> {
        // A λ may be settled only because it is about to be called, and a name is quick to look at.
        if let (Some(stamp), Some(form)) = (self.stamp, context.focus.form())
            && (form != Form::Lambda || self.stamp == Some(context.focus.parts()[0].settled_by().get()))
        {
            context.focus.settled_by().set(stamp);
        }
        self.strategy.resume(context, world).ok_or(Halt::Value)
    }

    #[inline]
    fn fire(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Result<Option<Step>, Halt> {
        let action = rule_for(context, world)?;
        if matches!(action, Action::Nothing) {
            self.phase = Phase::Settled;
            return Ok(None);
        }
        check_steps(world, steps)?;
        let may_rename = self.policy.is_lexical() && !mem::take(&mut self.renamed);
        let mut faults = Vec::new();
        let (rule, result) = match action {
            Action::Become(rule, result) | Action::Give(rule, result) => (rule, result),
            Action::Bind(rule, binds) => {
                if may_rename && let Some((redex, renamed)) = self.rename_redex(&context.focus, binds, world) {
                    return Ok(Some(self.alpha(mem::replace(&mut context.focus, redex), renamed)));
                }
                let textual = self.policy == Semantics::Textual;
                if !self.policy.is_lexical() {
                    faults = faults::of_substitution(binds, textual, || context.path());
                }
                (rule, Substitution::new(binds, textual).result())
            }
            Action::Unfold(definition) => {
                let at_risk = || definition.free().iter().chain(world.top.vocabulary.shadowed_keywords.iter());
                if context.is_under_binder() && at_risk().any(|name| context.binds(name)) {
                    let (whole, path) = (context.whole(), context.path());
                    if may_rename {
                        let mut renamer = Renamer::new(&mut world.top);
                        let whole = renamer.protect_along(&whole, &path, &definition);
                        if !renamer.renamed.is_empty() {
                            *context = Context::at(whole, &path);
                            return Ok(Some(self.alpha(context.focus.clone(), renamer.renamed)));
                        }
                    } else if let Some(name) = context.focus.name() {
                        faults = faults::of_unfolding(&whole, &path, name, &definition);
                    }
                }
                (Rule::Unfold, definition)
            }
            Action::Lift | Action::Nothing => return self.lift(context, world, steps),
        };
        let redex = commit(context, result, world, steps)?;
        self.phase = Phase::Examine;
        Ok(Some(Step::new(rule, redex, (!faults.is_empty()).then(|| Detail { faults, ..Detail::default() }))))
    }

    #[inline]
    fn rename_redex(&self, redex: &Term, binds: Binds<'_>, world: &mut World) -> Option<(Term, Vec<(Name, Name)>)> {
        let mut renamer = Renamer::new(&mut world.top);
        let redex = match self.policy {
            Semantics::RenameAll => redex.has_binders().then(|| renamer.all(redex))?,
            _ => renamer.protect(binds).map(|body| redex.replaced(&Binds::body_path(redex), body))?,
        };
        Some((redex, renamer.renamed))
    }

    fn alpha(&mut self, redex: Term, renamed: Vec<(Name, Name)>) -> Step {
        self.renamed = true;
        Step::new(Rule::Alpha, redex, Some(Detail { renamed, ..Detail::default() }))
    }

    /// All of a `letrec`'s names are settled on at once, since its definitions may use each other.
    fn lift(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Result<Option<Step>, Halt> {
        if world.top.lifted_count() >= self.sweep_at {
            if world.top.forget_unused(&context.whole()) > world.limits.size.into() {
                return Err(Halt::Limit(Limit::Size(world.limits.size)));
            }
            self.sweep_at = SWEEP + 2 * world.top.lifted_count() + context.depth();
        }
        let underway = context.focus.head().is_some_and(|head| head.underway);
        let mut renamer = Renamer::new(&mut world.top);
        let letrec = renamer
            .binders_of(&context.focus, |top, old| (!underway).then(|| top.claim(old)).filter(|new| *new != old));
        let renamed = renamer.renamed;
        let (ready, rest) = split_letrec(&letrec);
        let defined: Vec<(Name, Term)> =
            letrec.binders()[..ready].iter().copied().zip(letrec.parts().iter().cloned()).collect();
        defined.iter().for_each(|(name, value)| world.top.lift(*name, value.clone()));
        let redex = commit(context, rest, world, steps)?;
        self.phase = Phase::Examine;
        let rule = if ready > 0 { Rule::Lift } else { Rule::Alpha };
        Ok((ready > 0 || !renamed.is_empty())
            .then(|| Step::new(rule, redex, Some(Detail { renamed, defined, ..Detail::default() }))))
    }
}

/// Whether the focus, which is under a binder, would reduce if it were not.
fn depends_on_place(context: &Context, world: &World) -> bool {
    match context.focus.name().map(|name| (name, world.top.meaning(name))) {
        Some((name, Some(meaning))) => context.binds(name) || matches!(meaning, Meaning::Pending),
        Some((_, None)) => false,
        None => context.focus.form() == Some(Form::Letrec),
    }
}
