//! Dropping terms and environments of any depth.
//!
//! They drop recursively, which is quickest, until the stack runs low. From there on, a work list
//! takes each unshared node apart before it is dropped.

use std::mem;
use std::rc::Rc;

use super::node::Node;
use super::{Env, Kind, Term};
use crate::stack;

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if let Kind::Compound(_, parts) = &mut self.kind
            && self.facts.size > stack::SHALLOW
            && !parts.is_empty()
            && stack::is_low()
        {
            let terms = mem::take(parts).to_vec();
            dismantle(terms, Env::default());
        }
    }
}

#[cold]
pub(super) fn dismantle(mut terms: Vec<Term>, env: Env) {
    let mut envs = vec![env];
    loop {
        if let Some(mut term) = terms.pop() {
            match Rc::get_mut(&mut term.0).map(|node| &mut node.kind) {
                Some(Kind::Compound(_, parts)) => terms.extend_from_slice(&mem::take(parts)),
                Some(Kind::Closure(_, env)) => envs.push(mem::take(env)),
                _ => {}
            }
        } else if let Some(mut env) = envs.pop() {
            envs.extend(env.empty_into(&mut terms));
        } else {
            return;
        }
    }
}
