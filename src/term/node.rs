//! Shared nodes, and the facts that each caches about the term below it.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::mem;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::{Const, Env, Form, Head, Kind, Name, NameSet, Number, Parts, Style};
use crate::stack;

#[derive(Clone)]
pub struct Term(Rc<Node>);

#[derive(Clone)]
struct Node {
    kind: Kind,
    free: NameSet,
    size: u32,
    shape: u32,
    has_binders: bool,
    /// The last search that found nothing to reduce in this term.
    settled_by: Cell<u32>,
}

pub(super) fn hash_of(value: impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(value) ^ 0x5bd1_e995;
    ((hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// A term's shape is its head's, plus each part's times this weight. Being linear, it can be kept
/// up to date for a whole term while only one place in it changes.
#[inline]
pub(super) fn weight(head: &Head, index: usize) -> u32 {
    head.shape.wrapping_add((index as u32 + 1).wrapping_mul(0x9e37_79b6)) | 1
}

impl Node {
    #[inline(always)]
    fn new(kind: Kind) -> Node {
        let mut node =
            Node { kind, free: NameSet::default(), size: 1, shape: 1, has_binders: false, settled_by: Cell::new(0) };
        node.measure();
        node
    }

    #[inline(always)]
    fn measure(&mut self) {
        match &self.kind {
            Kind::Var(name, _) => (self.free, self.size) = (NameSet::of(*name), 1 + name.weight()),
            Kind::Const(Const::Number(number)) => {
                (self.size, self.shape) = (1 + (number.digits() / 8) as u32, hash_of(number));
            }
            Kind::Const(Const::Bool(truth, _)) => self.shape = 2 + u32::from(*truth),
            Kind::Const(Const::Empty(_)) => self.shape = 4,
            Kind::Closure(code, env) => (self.size, self.shape) = (code.size(), hash_of((code.shape(), env.shape()))),
            Kind::Compound(head, parts) => {
                let (mut size, mut shape) = (head.size, head.shape);
                let mut has_binders = !head.binders.is_empty();
                let mut free = NameSet::default();
                // Backwards, because the parts in the binders' scope are the last ones.
                for (index, part) in parts.iter().enumerate().rev() {
                    size = size.saturating_add(part.size());
                    shape = shape.wrapping_add(weight(head, index).wrapping_mul(part.shape()));
                    has_binders |= part.has_binders();
                    free.add_all(part.free());
                    if index == if head.form == Form::Let { head.binders.len() } else { 0 } {
                        free.remove_all(&head.binders);
                    }
                }
                (self.free, self.size, self.shape, self.has_binders) = (free, size, shape, has_binders);
            }
        }
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.size > stack::SHALLOW
            && let Kind::Compound(_, parts) = &mut self.kind
            && parts.iter().any(|part| part.size() > stack::SHALLOW && !part.is_shared())
        {
            let parts = mem::take(parts);
            stack::guard(|| drop(parts));
        }
    }
}

impl Term {
    #[inline]
    pub fn new(kind: Kind) -> Term {
        Term(Rc::new(Node::new(kind)))
    }

    pub fn var(name: Name) -> Term {
        Term::new(Kind::Var(name, 0))
    }

    pub fn constant(constant: Const) -> Term {
        Term::new(Kind::Const(constant))
    }

    pub fn number(number: Number) -> Term {
        Term::constant(Const::Number(number))
    }

    pub fn closure(code: Term, env: Env) -> Term {
        Term::new(Kind::Closure(code, env))
    }

    pub fn compound(head: Head, parts: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Kind::Compound(Rc::new(head), parts.into_iter().collect()))
    }

    /// A compound term that binds nothing.
    pub fn plain(form: Form, style: Style, parts: impl IntoIterator<Item = Term>) -> Term {
        Term::compound(Head::new(form, [], style), parts)
    }

    /// The same head over other parts. A term without parts is copied.
    #[inline]
    pub fn with_parts(&self, parts: Parts) -> Term {
        match self.kind() {
            Kind::Compound(head, _) => Term::new(Kind::Compound(head.clone(), parts)),
            atom => Term::new(atom.clone()),
        }
    }

    /// The same head over what `change` makes of each part; shared if that changes nothing.
    #[inline]
    pub fn map_parts(&self, mut change: impl FnMut(usize, &Term) -> Term) -> Term {
        let (mut parts, mut changed) = (Parts::new(), false);
        self.descend(|| {
            for (index, old) in self.parts().iter().enumerate() {
                let new = change(index, old);
                changed |= !new.is(old);
                parts.push(new);
            }
        });
        if changed { self.with_parts(parts) } else { self.clone() }
    }

    /// Runs `work`, which recurses into the parts, with enough stack for them.
    #[inline]
    pub fn descend<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.size() > stack::SHALLOW { stack::guard(work) } else { work() }
    }

    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    #[inline]
    pub fn head(&self) -> Option<&Head> {
        match self.kind() {
            Kind::Compound(head, _) => Some(head),
            _ => None,
        }
    }

    #[inline]
    pub fn form(&self) -> Option<Form> {
        self.head().map(|head| head.form)
    }

    #[inline]
    pub fn parts(&self) -> &[Term] {
        match self.kind() {
            Kind::Compound(_, parts) => parts,
            _ => &[],
        }
    }

    pub fn binders(&self) -> &[Name] {
        self.head().map_or(&[], |head| &head.binders)
    }

    pub fn style(&self) -> Style {
        self.head().map(|head| head.style).unwrap_or_default()
    }

    #[inline]
    pub fn name(&self) -> Option<Name> {
        match self.kind() {
            Kind::Var(name, _) => Some(*name),
            _ => None,
        }
    }

    #[inline]
    pub fn is_lambda(&self) -> bool {
        self.form() == Some(Form::Lambda)
    }

    /// A λ or a constant: a value whatever the names in it mean.
    pub fn is_literal(&self) -> bool {
        self.is_lambda() || matches!(self.kind(), Kind::Const(_))
    }

    /// The code of a closure; any other term is its own code.
    #[inline]
    pub fn code(&self) -> &Term {
        match self.kind() {
            Kind::Closure(code, _) => code,
            _ => self,
        }
    }

    #[inline]
    pub fn free(&self) -> &NameSet {
        &self.0.free
    }

    /// The nodes and binders of the term as written out. Long names and numbers count for more.
    #[inline]
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// A hash that ignores names, so terms that are equal up to renaming share it.
    #[inline]
    pub fn shape(&self) -> u32 {
        self.0.shape
    }

    #[inline]
    pub fn has_binders(&self) -> bool {
        self.0.has_binders
    }

    /// Identifies the node for as long as it lives.
    #[inline]
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether the two are one node.
    #[inline]
    pub fn is(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    #[inline]
    pub fn settled_by(&self) -> &Cell<u32> {
        &self.0.settled_by
    }

    /// Swaps a part, in place unless the node is shared. The caches are stale until `remeasure`.
    #[inline]
    pub(super) fn swap_part(&mut self, index: usize, part: Term) -> Term {
        match &mut Rc::make_mut(&mut self.0).kind {
            Kind::Compound(_, parts) => mem::replace(&mut parts[index], part),
            _ => part,
        }
    }

    #[inline]
    pub(super) fn remeasure(&mut self) {
        let node = Rc::make_mut(&mut self.0);
        node.settled_by.set(0);
        node.measure();
    }
}
