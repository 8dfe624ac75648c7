//! The three environment semantics: one machine, and a policy for where a function's body runs.
//!
//! The machine walks the same contexts and applies the same rules as the reducer does by value.
//! Where that substitutes, it extends the environment, and it looks variables up when it meets them.

use std::mem;

use super::reducer::commit;
use super::rules::{Action, World, rule_for, split_letrec};
use super::step::Stepped;
use super::strategy::Phase;
use super::{Detail, Halt, Problem, Rule, Semantics, Step, Strategy};
use crate::term::{Context, Env, Kind, Name, Term};

#[derive(Clone)]
pub struct Machine {
    policy: Semantics,
    pub phase: Phase,
    pub env: Env,
    /// The environments to come back to, each with the depth of the body that replaced it.
    pub returns: Vec<(usize, Env)>,
}

impl Machine {
    pub fn new(policy: Semantics) -> Machine {
        Machine { policy, phase: Phase::Examine, env: Env::default(), returns: Vec::new() }
    }

    /// Takes the step that follows `steps` others.
    #[inline(never)]
    pub fn step(&mut self, context: &mut Context, world: &World, steps: u64) -> Stepped<Step> {
        loop {
            self.phase = match self.phase {
                Phase::Examine if context.focus.is_lambda() => {
                    context.focus = self.function(&context.focus, &self.env);
                    Phase::Settled
                }
                Phase::Examine => Strategy::Value.examine(context),
                // A body has its value: the caller's environment comes back.
                Phase::Settled if self.is_in_tail(context) && !self.returns.is_empty() => {
                    let value = commit(context, context.focus.clone(), world, steps)?;
                    self.env = self.returns.pop().map(|(_, env)| env).unwrap_or_default();
                    return Ok(Step::new(Rule::Return, value, None));
                }
                Phase::Settled => Strategy::Value.resume(context, world).ok_or(Halt::Value)?,
                Phase::Fire => match self.fire(context, world, steps)? {
                    Some(step) => return Ok(step),
                    None => Phase::Settled,
                },
            }
        }
    }

    fn fire(&mut self, context: &mut Context, world: &World, steps: u64) -> Stepped<Option<Step>> {
        // x → the value of its innermost binding
        if let Some((binding, home)) = context.focus.name().and_then(|name| self.env.lookup(name)) {
            let value = self.function(binding.value.get().ok_or(Problem::TooEarly.at(None))?, home);
            let detail = Detail { found_in: home.clone(), ..Detail::default() };
            let redex = commit(context, value, world, steps)?;
            self.phase = Phase::Settled;
            return Ok(Some(Step::new(Rule::Lookup, redex, Some(detail))));
        }
        let abbreviates = world.top.vocabulary.dialect.abbreviates();
        let (rule, result, phase, env) = match rule_for(context, world)? {
            Action::Nothing => return Ok(None),
            Action::Lift => return self.letrec(context, world, steps).map(Some),
            Action::Give(rule, value) => (rule, value, Phase::Settled, None),
            Action::Become(rule, term) => (rule, term, Phase::Examine, None),
            Action::Bind(rule, binds) => {
                let base = match (rule, context.focus.parts()[0].kind()) {
                    (Rule::Let, _) => self.current(),
                    (_, Kind::Closure(_, remembered)) => remembered.clone(),
                    _ => self.for_bare_code(),
                };
                (
                    rule,
                    binds.body.clone(),
                    Phase::Examine,
                    Some(base.extended(binds.names(), binds.values, world.clock + steps + 1)),
                )
            }
            Action::Unfold(code) if abbreviates && !code.is_literal() => {
                (Rule::Unfold, code, Phase::Examine, Some(self.for_bare_code()))
            }
            Action::Unfold(value) => (Rule::Unfold, self.function(&value, &Env::default()), Phase::Settled, None),
        };
        let redex = commit(context, result, world, steps)?;
        self.phase = phase;
        if let Some(env) = env {
            self.enter(env, context);
        }
        Ok(Some(Step::new(rule, redex, None)))
    }

    /// A recursive frame holds its functions as bare code, and a lookup closes them over it. So the
    /// frame does not refer to itself, and is freed like any other.
    fn letrec(&mut self, context: &mut Context, world: &World, steps: u64) -> Stepped<Step> {
        let (ready, rest) = split_letrec(&context.focus);
        let letrec = commit(context, rest, world, steps)?;
        if !letrec.head().is_some_and(|head| head.underway) {
            self.enter(self.current().declaring(letrec.binders(), world.clock + steps + 1), context);
        }
        let frame = self.env.innermost();
        let waiting = &frame[frame.len() - letrec.binders().len()..];
        let mut defined: Vec<(Name, Term)> = Vec::new();
        for (binding, value) in waiting[..ready].iter().zip(letrec.parts()) {
            defined.push((binding.name, binding.value.get_or_init(|| value.clone()).clone()));
        }
        self.phase = Phase::Examine;
        Ok(Step::new(Rule::Letrec, letrec, Some(Detail { defined, ..Detail::default() })))
    }

    /// The value of `term` in `env`, if it is a λ; any other term is left as it is.
    fn function(&self, term: &Term, env: &Env) -> Term {
        match self.policy {
            Semantics::Closure if term.is_lambda() => Term::closure(term.clone(), env.clone()),
            _ => term.clone(),
        }
    }

    fn current(&self) -> Env {
        if self.policy == Semantics::Dynamic { self.env.trimmed() } else { self.env.clone() }
    }

    /// Where code runs that brings no environment with it.
    fn for_bare_code(&self) -> Env {
        if self.policy == Semantics::Dynamic { self.current() } else { Env::default() }
    }

    /// Runs the focus in `env`. In tail position there is nothing to come back to.
    fn enter(&mut self, env: Env, context: &Context) {
        let outer = mem::replace(&mut self.env, env);
        if !self.is_in_tail(context) {
            self.returns.push((context.depth(), outer));
        }
    }

    fn is_in_tail(&self, context: &Context) -> bool {
        self.body_depth() == context.depth()
    }

    /// The depth of the expression that runs in `env`.
    pub fn body_depth(&self) -> usize {
        self.returns.last().map_or(0, |(depth, _)| *depth)
    }
}
