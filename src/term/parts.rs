//! The parts of a compound term. Nearly all have three or fewer, which need no allocation.

use std::ops::{Deref, DerefMut};

use super::Term;

#[derive(Clone)]
// The tag is the length, where it can be.
#[repr(usize)]
pub enum Parts {
    Other(Box<[Term]>) = 0,
    One([Term; 1]) = 1,
    Two([Term; 2]) = 2,
    Three([Term; 3]) = 3,
}

impl Default for Parts {
    fn default() -> Parts {
        Parts::Other(Box::default())
    }
}

impl Deref for Parts {
    type Target = [Term];

    #[inline(always)]
    fn deref(&self) -> &[Term] {
        match self {
            Parts::One(parts) => parts,
            Parts::Two(parts) => parts,
            Parts::Three(parts) => parts,
            Parts::Other(parts) => parts,
        }
    }
}

impl DerefMut for Parts {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Term] {
        match self {
            Parts::One(parts) => parts,
            Parts::Two(parts) => parts,
            Parts::Three(parts) => parts,
            Parts::Other(parts) => parts,
        }
    }
}

impl FromIterator<Term> for Parts {
    #[inline]
    fn from_iter<Terms: IntoIterator<Item = Term>>(terms: Terms) -> Parts {
        let mut terms = terms.into_iter();
        let Some(first) = terms.next() else { return Parts::default() };
        let Some(second) = terms.next() else { return Parts::One([first]) };
        let Some(third) = terms.next() else { return Parts::Two([first, second]) };
        let Some(fourth) = terms.next() else { return Parts::Three([first, second, third]) };
        Parts::Other([first, second, third, fourth].into_iter().chain(terms).collect())
    }
}
