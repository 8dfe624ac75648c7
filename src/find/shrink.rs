//! Making an example smaller, until no part of it can go.

use super::generate::Generator;
use crate::language::Item;
use crate::term::{Name, Path, Term};

/// Drops definitions, and puts in each place one of the terms inside it, a constant or a variable
/// in scope, for as long as `holds` still does.
pub fn shrink(mut items: Vec<Item>, generator: &Generator, holds: impl Fn(&[Item]) -> bool) -> Vec<Item> {
    while let Some(smaller) = candidates(&items, generator).find(|smaller| holds(smaller)) {
        items = smaller;
    }
    items
}

fn candidates(items: &[Item], generator: &Generator) -> impl Iterator<Item = Vec<Item>> + use<> {
    let (definitions, whole) = (items[..items.len() - 1].to_vec(), items[items.len() - 1].term.clone());
    let undefined = (!definitions.is_empty()).then(|| vec![Item::expression(whole.clone())]);
    let constants = [0, 1].map(|index| generator.constant(index));
    let defined: Vec<Name> = definitions.iter().filter_map(Item::defines).collect();

    let mut changes: Vec<(Path, Term)> = Vec::new();
    for (path, term) in expressions(&whole) {
        let heads = whole.along(&path).zip(&path).filter_map(|(term, index)| Some(term.head()?.binds_in(*index)));
        let scope: Vec<Name> = heads.flatten().chain(&defined).copied().collect();
        let mut smaller: Vec<Term> = Vec::new();
        if term.head().is_some() {
            smaller.extend(expressions(term).into_iter().skip(1).map(|(_, inner)| inner.clone()));
            smaller.extend(constants.iter().cloned().chain(scope.iter().copied().map(Term::var)));
        } else if term.name().is_some_and(|name| !scope.contains(&name)) && constants[0].name().is_none() {
            // A free variable that plays no part would only distract.
            smaller.extend(constants.iter().cloned());
        }
        changes.extend(smaller.into_iter().map(|smaller| (path.clone(), smaller)));
    }
    let changed = move |(path, smaller): (Path, Term)| {
        definitions.iter().cloned().chain([Item::expression(whole.replaced(&path, smaller))]).collect()
    };
    undefined.into_iter().chain(changes.into_iter().map(changed))
}

/// The subterms that stand for themselves, which an operator's sign does not.
fn expressions(term: &Term) -> Vec<(Path, &Term)> {
    let mut all = Vec::new();
    term.walk(|inner, path| {
        if inner.name().is_none_or(|name| name.stem().starts_with(char::is_alphabetic)) {
            all.push((path.to_vec(), inner));
        }
        true
    });
    all
}
