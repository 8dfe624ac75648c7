//! Nodes that a finished step no longer needs, kept for the next step to build with.
//!
//! A step frees about as many nodes as it makes, and the allocator would take half its time.

use std::mem;
use std::rc::Rc;

use super::node::{Facts, Node};
use super::{Head, Kind, Parts, Term};

/// This also bounds the depth to which `keep` recurses.
const MOST: usize = 128;

/// Every node in it is an unshared compound without parts.
#[derive(Default)]
pub struct Spare(Vec<Rc<Node>>);

impl Clone for Spare {
    fn clone(&self) -> Spare {
        Spare::default()
    }
}

impl Spare {
    /// Drops `term`, but keeps the nodes that nothing else holds.
    #[inline(always)]
    pub fn keep(&mut self, term: Term) {
        if !term.is_shared() {
            self.take_apart(term);
        }
    }

    fn take_apart(&mut self, mut term: Term) {
        // A loop follows the first parts, where applications and λs nest.
        while self.0.len() < MOST
            && let Some(Node { kind: Kind::Compound(_, parts), .. }) = Rc::get_mut(&mut term.0)
        {
            term = match mem::take(parts) {
                Parts::One([only]) => {
                    self.0.push(term.0);
                    only
                }
                Parts::Two([first, second]) => {
                    self.0.push(term.0);
                    self.keep(second);
                    first
                }
                Parts::Three([first, second, third]) => {
                    self.0.push(term.0);
                    self.keep(third);
                    self.keep(second);
                    first
                }
                Parts::Other(many) => return drop(many),
            };
        }
    }

    /// `head` over `parts`, which are put together only when there is a node to put them in.
    #[inline(always)]
    pub fn compound(&mut self, head: &Rc<Head>, parts: impl FnOnce() -> Parts) -> Term {
        let mut spare = self.0.pop().unwrap_or_else(|| partless(head));
        if let Some(Node { kind: Kind::Compound(old_head, slot), facts, settled_by }) = Rc::get_mut(&mut spare) {
            *old_head = head.clone();
            // There are no old parts to drop.
            mem::forget(mem::replace(slot, parts()));
            *facts = Facts::of_compound(head, slot);
            settled_by.set(0);
        }
        Term(spare)
    }
}

#[cold]
fn partless(head: &Rc<Head>) -> Rc<Node> {
    Term::new(Kind::Compound(head.clone(), Parts::default())).0
}
