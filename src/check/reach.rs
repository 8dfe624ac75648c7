//! Whether one λ-term β-reduces to another, in any order.
//!
//! By the standardization theorem, it does exactly when weak head reduction takes it to a term
//! with the target's outermost form, whose parts in turn reduce to the target's parts. That needs
//! no search among redexes, only a bound on each run of head steps.

use super::diagnose::{Search, search};
use crate::eval::{Halt, Limits, Semantics, Strategy, Trace};
use crate::term::{Form, Name, Style, Term};

struct Reach<'a> {
    base: &'a Trace,
    /// The most head steps in one run, and the work that is left in all.
    run: u64,
    fuel: u64,
    variables: u64,
}

/// `base` supplies the limits and the fresh names.
pub fn reaches(base: &Trace, from: &Term, target: &Term) -> Search {
    let limits = base.settings.limits;
    let normalizing = |term: &Term| base.fork(term, Semantics::Hygienic, Strategy::Normal, limits);
    let (mut ours, mut theirs) = (normalizing(from), normalizing(target));
    if from.is_equivalent(target) || search(&mut ours, target) == Search::Found {
        return Search::Found;
    }
    // Reduction keeps the normal form, and keeps the lack of one.
    let end = theirs.finish();
    match (ours.halt(), end.halt) {
        (Some(Halt::Value), Halt::Value) if !ours.term().is_equivalent(&end.term) => {
            return Search::Never;
        }
        (Some(Halt::Value), Halt::Loop(_)) | (Some(Halt::Loop(_)), Halt::Value) => {
            return Search::Never;
        }
        _ => {}
    }
    let mut reach = Reach { base, run: 1, fuel: limits.steps, variables: 0 };
    loop {
        reach.run *= 4;
        match reach.term(from, target) {
            Search::GaveUp if reach.fuel > 0 && reach.run < limits.steps => {}
            answer => return answer,
        }
    }
}

impl Reach<'_> {
    fn spend(&mut self, term: &Term) -> bool {
        self.fuel = self.fuel.saturating_sub(1 + u64::from(term.size()) / 64);
        self.fuel > 0
    }

    fn term(&mut self, from: &Term, target: &Term) -> Search {
        if !self.spend(from) {
            return Search::GaveUp;
        } else if from.is_equivalent(target) {
            return Search::Found;
        }
        let limits = Limits { steps: self.run, ..self.base.settings.limits };
        let (mut trace, mut answer) =
            (self.base.fork(from, Semantics::Hygienic, Strategy::Name, limits), Search::Never);
        loop {
            let now = trace.term();
            match target.descend(|| self.parts(&now, target)) {
                Search::Found => return Search::Found,
                _ if !self.spend(&now) => return Search::GaveUp,
                Search::GaveUp => answer = Search::GaveUp,
                Search::Never => {}
            }
            if trace.next_counted().is_none() {
                return if matches!(trace.halt(), Some(Halt::Limit(_))) { Search::GaveUp } else { answer };
            }
        }
    }

    /// Whether the two have one form, and each part of `from` reduces to that of `target`.
    fn parts(&mut self, from: &Term, target: &Term) -> Search {
        if from.head().is_none() || from.form() != target.form() || from.parts().len() != target.parts().len() {
            return if from.is_equivalent(target) { Search::Found } else { Search::Never };
        }
        if from.is_lambda() {
            // No program can spell this name.
            self.variables += 1;
            let variable = Term::var(Name::new("bound ").numbered(self.variables));
            return match (self.body(from, &variable), self.body(target, &variable)) {
                (Some(from), Some(target)) => self.term(&from, &target),
                _ => Search::GaveUp,
            };
        }
        let mut answer = Search::Found;
        for (from, target) in from.parts().iter().zip(target.parts()).rev() {
            match self.term(from, target) {
                Search::Never => return Search::Never,
                Search::GaveUp => answer = Search::GaveUp,
                Search::Found => {}
            }
        }
        answer
    }

    fn body(&self, function: &Term, variable: &Term) -> Option<Term> {
        let call = Term::plain(Form::Call, Style::default(), [function.clone(), variable.clone()]);
        let mut trace = self.base.fork(&call, Semantics::Naive, Strategy::Name, self.base.settings.limits);
        trace.next().map(|_| trace.term())
    }
}
