//! Nodes that a finished step no longer needs, kept for the next step to build with.
//!
//! A step frees about as many nodes as it makes, and the allocator would take half its time.

use std::mem;
use std::rc::Rc;

use super::node::{Facts, Node};
use super::{Const, Head, Kind, Parts, Term};

/// This also bounds the depth to which `keep` recurses.
const MOST: usize = 128;

const EMPTY: Kind = Kind::Const(Const::Empty(""));

/// Every node in it is empty and unshared.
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
            && let Some(node) = Rc::get_mut(&mut term.0)
        {
            let first = match node.kind {
                Kind::Compound(_, Parts::One(_)) => {
                    let Kind::Compound(_, Parts::One([only])) = mem::replace(&mut node.kind, EMPTY) else { return };
                    self.0.push(term.0);
                    only
                }
                Kind::Compound(_, Parts::Two(_)) => {
                    let Kind::Compound(_, Parts::Two([first, second])) = mem::replace(&mut node.kind, EMPTY) else {
                        return;
                    };
                    self.0.push(term.0);
                    self.keep(second);
                    first
                }
                _ => return,
            };
            term = first;
        }
    }

    /// `head` over `parts`, which are put together only when there is a node to put them in.
    #[inline(always)]
    pub fn compound(&mut self, head: &Rc<Head>, parts: impl FnOnce() -> Parts) -> Term {
        let mut spare = self.0.pop().unwrap_or_else(empty_node);
        if let Some(node) = Rc::get_mut(&mut spare) {
            // The old kind is the empty one, which owns nothing.
            mem::forget(mem::replace(&mut node.kind, Kind::Compound(head.clone(), parts())));
            if let Kind::Compound(head, parts) = &node.kind {
                node.facts = Facts::of_compound(head, parts);
            }
            node.settled_by.set(0);
        }
        Term(spare)
    }
}

#[cold]
fn empty_node() -> Rc<Node> {
    Term::new(EMPTY).0
}
