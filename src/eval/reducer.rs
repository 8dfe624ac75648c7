//! The four substitution semantics: one reducer, and a policy for what to rename first.

use std::cell::Cell;
use std::mem;

use super::rename::Renamer;
use super::rules::{Action, Binds, World, rule_for, split_letrec};
use super::step::Stepped;
use super::strategy::Phase;
use super::substitute::Substitution;
use super::top_level::Meaning;
use super::{Detail, Halt, Limit, Rule, Semantics, Step, Strategy, faults};
use crate::term::{Context, Form, Name, Spare, Term};

#[derive(Clone)]
pub struct Reducer {
    policy: Semantics,
    strategy: Strategy,
    pub phase: Phase,
    /// A substitution of closed values needs no renaming, and has no faults.
    trusts_closed: bool,
    pub spare: Spare,
    /// The focus has had its renaming.
    renamed: bool,
    /// Stamps the terms that hold no redex, so that no value is searched twice. It is given up
    /// once that depends on where a term stands.
    stamp: Option<u32>,
}

/// Puts `result` in focus, if the limits allow one more step, and gives the redex.
#[inline(always)]
pub fn commit(context: &mut Context, result: Term, world: &World, steps: u64) -> Result<Term, Halt> {
    check_steps(world, steps)?;
    if context.size_with(&result) > world.limits.size {
        return Err(Halt::Limit(Limit::Size(world.limits.size)));
    }
    Ok(mem::replace(&mut context.focus, result))
}

#[inline(always)]
fn check_steps(world: &World, steps: u64) -> Result<(), Halt> {
    if steps < world.limits.steps { Ok(()) } else { Err(Halt::Limit(Limit::Steps(world.limits.steps))) }
}

impl Reducer {
    pub fn new(policy: Semantics, strategy: Strategy, world: &World) -> Reducer {
        thread_local!(static STAMPS: Cell<u32> = const { Cell::new(0) });
        STAMPS.set(STAMPS.get().saturating_add(1));
        let stamp = Some(STAMPS.get()).filter(|stamp| *stamp < u32::MAX);
        let trusts_closed = matches!(policy, Semantics::Hygienic | Semantics::Naive)
            && world.top.vocabulary.shadowed_keywords.is_empty();
        Reducer {
            policy,
            strategy,
            trusts_closed,
            spare: Spare::default(),
            phase: Phase::Examine,
            renamed: false,
            stamp,
        }
    }

    /// Takes the step that follows `steps` others, or the renaming that it needs.
    #[inline(always)]
    pub fn step(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Stepped<Step> {
        loop {
            self.phase = match self.phase {
                Phase::Examine if self.stamp == Some(context.focus.settled_by().get()) => Phase::Settled,
                Phase::Examine => {
                    if context.is_under_binder() && depends_on_place(context, world) {
                        self.stamp = None;
                    }
                    match self.strategy.examine(context) {
                        // Nothing inside it was looked at, so there is nothing to stamp.
                        Phase::Settled => self.strategy.resume(context, world).ok_or(Halt::Value)?,
                        phase => phase,
                    }
                }
                Phase::Settled => self.settle(context, world)?,
                Phase::Fire => match self.fire(context, world, steps)? {
                    Some(step) => return Ok(step),
                    None => self.phase,
                },
            }
        }
    }

    #[inline(always)]
    fn settle(&self, context: &mut Context, world: &World) -> Result<Phase, Halt> {
        if let (Some(stamp), Some(_)) = (self.stamp, context.focus.head()) {
            context.focus.settled_by().set(stamp);
        }
        self.strategy.resume(context, world).ok_or(Halt::Value)
    }

    #[inline(always)]
    fn fire(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Stepped<Option<Step>> {
        let (rule, result, detail) = match rule_for(context, world)? {
            Action::Nothing => {
                self.phase = Phase::Settled;
                return Ok(None);
            }
            Action::Become(rule, result) | Action::Give(rule, result) => (rule, result, None),
            // Closed values have no variable to lose.
            Action::Bind(rule, binds)
                if self.trusts_closed && binds.values.iter().all(|value| value.free().is_empty()) =>
            {
                (rule, Substitution::new(binds, false).result(&mut self.spare), None)
            }
            Action::Bind(rule, binds) => {
                check_steps(world, steps)?;
                if let Some((redex, renamed)) = self.rename_redex(&context.focus, binds, world) {
                    return Ok(Some(self.alpha(mem::replace(&mut context.focus, redex), renamed)));
                }
                let textual = self.policy == Semantics::Textual;
                let faults =
                    (!self.policy.is_lexical()).then(|| faults::of_substitution(binds, textual, || context.path()));
                (rule, Substitution::new(binds, textual).result(&mut self.spare), faults.and_then(Detail::of_faults))
            }
            Action::Unfold(definition) if context.is_under_binder() => {
                return self.unfold_under_binder(definition, context, world, steps).map(Some);
            }
            Action::Unfold(definition) => (Rule::Unfold, definition, None),
            Action::Lift => return self.lift(context, world, steps),
        };
        self.contract(rule, result, detail, context, world, steps).map(Some)
    }

    #[inline(always)]
    fn contract(
        &mut self,
        rule: Rule,
        result: Term,
        detail: Option<Box<Detail>>,
        context: &mut Context,
        world: &World,
        steps: u64,
    ) -> Stepped<Step> {
        let redex = commit(context, result, world, steps)?;
        (self.phase, self.renamed) = (Phase::Examine, false);
        Ok(Step { rule, redex, detail })
    }

    /// The redex after the renaming that the policy asks for, if it asks for any.
    #[inline(never)]
    fn rename_redex(&self, redex: &Term, binds: Binds<'_>, world: &mut World) -> Option<(Term, Vec<(Name, Name)>)> {
        let mut renamer = Renamer::new(&mut world.top);
        let redex = match self.policy {
            _ if self.renamed || !self.policy.is_lexical() => return None,
            Semantics::RenameAll => redex.has_binders().then(|| renamer.all(redex))?,
            _ => renamer.protect(binds).map(|body| redex.replaced(&Binds::body_path(redex), body))?,
        };
        Some((redex, renamer.renamed))
    }

    /// Here it is the binders around the redex that could capture.
    #[inline(never)]
    fn unfold_under_binder(
        &mut self,
        definition: Term,
        context: &mut Context,
        world: &mut World,
        steps: u64,
    ) -> Stepped<Step> {
        check_steps(world, steps)?;
        let mut detail = None;
        let at_risk = || definition.free().iter().chain(world.top.vocabulary.shadowed_keywords.iter());
        if let Some(name) = context.focus.name().filter(|_| !self.renamed && at_risk().any(|name| context.binds(name)))
        {
            let (whole, path) = (context.whole(), context.path());
            if self.policy.is_lexical() {
                let mut renamer = Renamer::new(&mut world.top);
                let whole = renamer.protect_along(&whole, &path, &definition);
                if !renamer.renamed.is_empty() {
                    *context = Context::at(whole, &path);
                    return Ok(self.alpha(context.focus.clone(), renamer.renamed));
                }
            } else {
                detail = Detail::of_faults(faults::of_unfolding(&whole, &path, name, &definition));
            }
        }
        self.contract(Rule::Unfold, definition, detail, context, world, steps)
    }

    fn alpha(&mut self, redex: Term, renamed: Vec<(Name, Name)>) -> Step {
        self.renamed = true;
        Step::new(Rule::Alpha, redex, Some(Detail { renamed, ..Detail::default() }))
    }

    /// All of a `letrec`'s names are settled on at once, since its definitions may use each other.
    #[inline(never)]
    fn lift(&mut self, context: &mut Context, world: &mut World, steps: u64) -> Stepped<Option<Step>> {
        world.top.sweep(world.limits.size, || vec![context.whole()])?;
        check_steps(world, steps)?;
        let underway = context.focus.head().is_some_and(|head| head.underway);
        let mut renamer = Renamer::new(&mut world.top);
        let letrec = renamer.claim_binders(&context.focus, |_| !underway);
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
