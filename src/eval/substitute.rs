//! The one substitution. It never renames; the hygienic semantics rename before they call it.

use rustc_hash::FxHashMap;

use super::Binds;
use crate::stack::SHALLOW;
use crate::term::{Kind, Name, NameSet, Parts, Spare, Term};

/// Up to this many names, a search beats a table.
const FEW: usize = 8;

pub struct Substitution<'t> {
    binds: Binds<'t>,
    table: Option<Box<FxHashMap<Name, usize>>>,
    /// Ignore shadowing.
    textual: bool,
}

impl<'t> Substitution<'t> {
    #[inline(always)]
    pub fn new(binds: Binds<'t>, textual: bool) -> Substitution<'t> {
        let table = |names: &[Name]| Box::new(names.iter().copied().zip(0..).collect());
        Substitution { binds, table: (binds.names().len() > FEW).then(|| table(binds.names())), textual }
    }

    /// `body[names := values]`, all at once.
    #[inline(always)]
    pub fn result(&self, spare: &mut Spare) -> Term {
        self.within(self.binds.body, self.names(), spare)
    }

    #[inline(always)]
    fn within(&self, term: &Term, live: &NameSet, spare: &mut Spare) -> Term {
        match (term.kind(), self.binds.names(), self.binds.values) {
            // e[x := v] = e, if e does not use x
            _ if !self.reaches(term, live) => term.clone(),
            // x[x := v] = v
            (Kind::Var(name, _), ..) => self.value_of(*name).unwrap_or(term).clone(),
            (_, &[name], [value]) if !self.textual => {
                Single { name, value, general: self }.rebuild(term, SHALLOW, spare)
            }
            _ => self.within_parts(term, live, spare),
        }
    }

    /// (e₁ e₂)[x := v] = (e₁[x := v] e₂[x := v])
    /// (λy.e)[x := v] = λy.e[x := v]        (λx.e)[x := v] = λx.e
    #[inline(never)]
    fn within_parts(&self, term: &Term, live: &NameSet, spare: &mut Spare) -> Term {
        let Some(head) = term.head() else { return term.clone() };
        let inner = self.inside(&head.binders, live);
        term.map_parts(|index, part| self.within(part, if head.scopes(index) { &inner } else { live }, spare))
    }

    #[inline]
    pub fn names(&self) -> &'t NameSet {
        self.binds.head.names()
    }

    /// The free names of the values, which a binder could capture.
    #[inline]
    pub fn incoming(&self) -> NameSet {
        let mut incoming = NameSet::default();
        self.binds.values.iter().for_each(|value| incoming.add_all(value.free()));
        incoming
    }

    /// The value for `name`, which must be one of the names.
    #[inline(always)]
    pub fn value_of(&self, name: Name) -> Option<&'t Term> {
        match self.binds.values {
            [only] => Some(only),
            _ => self.search(name),
        }
    }

    fn search(&self, name: Name) -> Option<&'t Term> {
        let index = match &self.table {
            Some(table) => table.get(&name).copied(),
            None => self.binds.names().iter().position(|known| *known == name),
        };
        self.binds.values.get(index?)
    }

    /// Whether `term` may hold a use of a name in `live` that is to be replaced.
    #[inline(always)]
    pub fn reaches(&self, term: &Term, live: &NameSet) -> bool {
        term.free().meets(live) || self.textual && term.has_binders()
    }

    /// The names that are still replaced in the scope of `binders`.
    #[inline]
    pub fn inside(&self, binders: &[Name], live: &NameSet) -> NameSet {
        let mut inner = live.clone();
        if !self.textual {
            inner.remove_all(binders);
        }
        inner
    }
}

/// A short cut through calls and λs for `[x := v]`, which is nearly every substitution.
struct Single<'s> {
    name: Name,
    value: &'s Term,
    general: &'s Substitution<'s>,
}

impl Single<'_> {
    #[inline(always)]
    fn within(&self, term: &Term, depth: u32, spare: &mut Spare) -> Term {
        match term.kind() {
            _ if !term.free().contains(self.name) => term.clone(),
            Kind::Var(..) => self.value.clone(),
            _ => self.rebuild(term, depth - 1, spare),
        }
    }

    /// The name is free in `term`. After `depth` levels, the general case checks the stack.
    #[inline(never)]
    fn rebuild(&self, term: &Term, depth: u32, spare: &mut Spare) -> Term {
        match term.kind() {
            Kind::Compound(head, Parts::Two([first, second])) if depth > 0 && head.binders.is_empty() => {
                let (first, second) = (self.within(first, depth, spare), self.within(second, depth, spare));
                spare.compound(head, || Parts::Two([first, second]))
            }
            Kind::Compound(head, Parts::One([body])) if depth > 0 => {
                let body = self.within(body, depth, spare);
                spare.compound(head, || Parts::One([body]))
            }
            _ => self.general.within_parts(term, self.general.names(), spare),
        }
    }
}
