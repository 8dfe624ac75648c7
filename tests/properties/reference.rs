//! An independent reducer: de Bruijn indices, no sharing, no renaming, and a new search from the
//! root at every step.

use betastep::{Dialect, Strategy};

use crate::programs::Expr;

#[derive(Clone, Debug)]
pub enum Term {
    Bound(usize),
    Free(String),
    Lifted(usize),
    Literal(String),
    /// A keyword (`call` for none), how many names it binds, and its parts.
    Node(&'static str, usize, Vec<Term>),
}

use Term::{Bound, Free, Lifted, Literal, Node};

/// How many names are bound around a node's part.
fn binds(word: &str, count: usize, index: usize) -> usize {
    if word == "let" && index < count { 0 } else { count }
}

fn mentions(term: &Term, wanted: usize) -> bool {
    match term {
        Bound(index) => *index == wanted,
        Node(word, count, parts) => {
            parts.iter().enumerate().any(|(index, part)| mentions(part, wanted + binds(word, *count, index)))
        }
        _ => false,
    }
}

pub fn nameless(expr: &Expr, scope: &[String], dialect: Dialect) -> Term {
    let under = |names: &[String], expr: &Expr| nameless(expr, &[names, scope].concat(), dialect);
    let plain = |word, parts: &[Expr]| Node(word, 0, parts.iter().map(|part| under(&[], part)).collect());
    match expr {
        Expr::Name(name) => scope.iter().position(|bound| bound == name).map_or(Free(name.clone()), Bound),
        Expr::Literal(text) => Literal(text.clone()),
        Expr::Lambda(names, body) => Node("lambda", names.len(), vec![under(names, body)]),
        Expr::Call(parts) => plain("call", parts),
        Expr::Form(word, parts) => plain(word, parts),
        Expr::Bind("let*", pairs, body) => under(
            &[],
            &pairs.iter().rfold((**body).clone(), |body, pair| Expr::Bind("let", vec![pair.clone()], body.into())),
        ),
        Expr::Bind(word, pairs, body) => {
            let names: Vec<String> = pairs.iter().map(|pair| pair.0.clone()).collect();
            let recursive = *word != "let"
                || dialect == Dialect::Nano
                    && matches!(pairs[0].1, Expr::Lambda(..))
                    && mentions(&under(&names, &pairs[0].1), 0);
            let values = pairs.iter().map(|(_, value)| under(if recursive { &names } else { &[] }, value));
            Node(if recursive { "letrec" } else { "let" }, names.len(), values.chain([under(&names, body)]).collect())
        }
        Expr::Loop(name, pairs, body) => {
            let (names, values): (Vec<String>, Vec<Expr>) = pairs.iter().cloned().unzip();
            let function = vec![(name.clone(), Expr::Lambda(names, body.clone()))];
            let call = |operator: Expr| Expr::Call([operator].into_iter().chain(values.clone()).collect());
            let own = std::slice::from_ref(name);
            match values.iter().any(|value| mentions(&under(own, value), 0)) {
                true => under(&[], &call(Expr::Bind("letrec", function, Expr::Name(name.clone()).into()))),
                false => under(&[], &Expr::Bind("letrec", function, call(Expr::Name(name.clone())).into())),
            }
        }
    }
}

/// With a name of its own for every binder.
pub fn named(term: &Term, scope: &[String]) -> Expr {
    let (word, count, parts) = match term {
        Bound(index) => return Expr::Name(scope[*index].clone()),
        Free(name) => return Expr::Name(name.clone()),
        Lifted(index) => return Expr::Name(format!("lifted{index}")),
        Literal(text) => return Expr::Literal(text.clone()),
        Node(word, count, parts) => (*word, *count, parts),
    };
    let names: Vec<String> = (0..count).map(|index| format!("v{}", scope.len() + index)).collect();
    let part = |(index, part)| named(part, &[&names[..binds(word, count, index)], scope].concat());
    let mut parts: Vec<Expr> = parts.iter().enumerate().map(part).collect();
    match word {
        "call" => Expr::Call(parts),
        "lambda" => Expr::Lambda(names, parts.remove(0).into()),
        "let" | "letrec" => {
            let body = parts.pop().unwrap();
            Expr::Bind(word, names.into_iter().zip(parts).collect(), body.into())
        }
        _ => Expr::Form(word, parts),
    }
}

/// Replaces each index that points outside `term`, given how many binders it is under.
fn map_outer(term: &Term, depth: usize, change: &dyn Fn(usize, usize) -> Term) -> Term {
    match term {
        Bound(index) if *index >= depth => change(index - depth, depth),
        Node(word, count, parts) => {
            let part = |(index, part)| map_outer(part, depth + binds(word, *count, index), change);
            Node(word, *count, parts.iter().enumerate().map(part).collect())
        }
        other => other.clone(),
    }
}

fn open(body: &Term, values: &[Term]) -> Term {
    map_outer(body, 0, &|index, depth| match values.get(index) {
        Some(value) => map_outer(value, 0, &|index, inner| Bound(index + inner + depth)),
        None => Bound(index - values.len() + depth),
    })
}

pub fn free_names(term: &Term) -> Vec<String> {
    match term {
        Free(name) => vec![name.clone()],
        Node(_, _, parts) => parts.iter().flat_map(free_names).collect(),
        _ => Vec::new(),
    }
}

pub struct Reducer {
    pub dialect: Dialect,
    pub strategy: Strategy,
    pub lifted: Vec<Term>,
}

/// The next term, none if there is no redex, or the kind of error.
type Next = Result<Option<Term>, &'static str>;

fn primitive(term: &Term) -> Option<&str> {
    let Free(name) = term else { return None };
    ["+", "-", "*", "<", "cons", "list", "first", "rest", "empty?"].into_iter().find(|word| word == name)
}

/// The constructor and the operands of a list value.
fn data(term: &Term) -> Option<(&str, &[Term])> {
    let Node("call", _, parts) = term else { return None };
    primitive(&parts[0]).filter(|word| matches!(*word, "cons" | "list")).map(|word| (word, &parts[1..]))
}

fn is_known(term: &Term) -> bool {
    matches!(term, Literal(_) | Node("lambda", ..)) || primitive(term).is_some() || data(term).is_some()
}

fn truth(holds: bool) -> Term {
    Literal(if holds { "#t" } else { "#f" }.into())
}

fn number(term: &Term) -> Result<i128, &'static str> {
    if let Literal(text) = term { text.parse().map_err(|_| "type") } else { Err("type") }
}

fn apply(word: &str, operands: &[Term]) -> Next {
    let fits = match word {
        "cons" => operands.len() == 2,
        "first" | "rest" | "empty?" => operands.len() == 1,
        _ => true,
    };
    if !fits {
        return Err("arity");
    } else if matches!(word, "cons" | "list") || !operands.iter().all(is_known) {
        return Ok(None);
    }
    let empty = || Literal("'()".into());
    let numbers = || operands.iter().map(number).collect::<Result<Vec<_>, _>>();
    Ok(Some(match (word, data(&operands[0])) {
        ("first", Some((_, [first, ..]))) => first.clone(),
        ("rest", Some(("cons", [_, rest]))) => rest.clone(),
        ("rest", Some((_, [_]))) => empty(),
        ("rest", Some((_, [_, rest @ ..]))) => {
            Node("call", 0, [Free("list".into())].iter().chain(rest).cloned().collect())
        }
        ("first" | "rest", _) => return Err("type"),
        ("empty?", _) => truth(matches!(&operands[0], Literal(text) if text == "'()")),
        ("<", _) => truth(numbers()?.is_sorted_by(|left, right| left < right)),
        ("+", _) => Literal(numbers()?.iter().sum::<i128>().to_string()),
        ("*", _) => Literal(numbers()?.iter().product::<i128>().to_string()),
        _ if operands.len() == 1 => Literal((-numbers()?[0]).to_string()),
        _ => Literal(numbers()?.into_iter().reduce(|left, right| left - right).unwrap().to_string()),
    }))
}

impl Reducer {
    pub fn step(&mut self, term: &Term, under_binder: bool) -> Next {
        let strong = matches!(self.strategy, Strategy::Normal | Strategy::Applicative);
        let eager = matches!(self.strategy, Strategy::Value | Strategy::Applicative);
        let (word, count, parts) = match term {
            Free(_) if primitive(term).is_none() && !strong && self.dialect != Dialect::Lambda => {
                return Err("unbound");
            }
            Lifted(index) => return Ok(Some(self.lifted[*index].clone())),
            Node(word, count, parts) => (*word, *count, parts),
            _ => return Ok(None),
        };
        // Returns from `step` if one of these parts can take a step.
        macro_rules! inside {
            ($range:expr) => {
                for index in $range {
                    if let Some(next) = self.step(&parts[index], under_binder || binds(word, count, index) > 0)? {
                        let mut parts = parts.clone();
                        parts[index] = next;
                        return Ok(Some(Node(word, count, parts)));
                    }
                }
            };
        }
        let last = parts.len() - 1;
        let head_first = usize::from(eager || !matches!(parts[0], Node("lambda", ..)));
        match word {
            "lambda" if !strong => Ok(None),
            "letrec" if !under_binder => {
                let names: Vec<Term> = (0..count).map(|index| Lifted(self.lifted.len() + index)).collect();
                self.lifted.extend(parts[..count].iter().map(|value| open(value, &names)));
                Ok(Some(open(&parts[last], &names)))
            }
            "lambda" | "letrec" => {
                inside!(0..=last);
                Ok(None)
            }
            "let" => {
                inside!(0..if eager { count + usize::from(strong) } else { 0 });
                Ok(Some(open(&parts[last], &parts[..count])))
            }
            "call" => {
                inside!(0..head_first);
                if eager || primitive(&parts[0]).is_some() || strong && !is_known(&parts[0]) {
                    inside!(1..=last);
                }
                match (&parts[0], primitive(&parts[0])) {
                    (Node("lambda", count, body), _) if *count == last => Ok(Some(open(&body[0], &parts[1..]))),
                    (Node("lambda", ..), _) => Err("arity"),
                    (_, Some(word)) => apply(word, &parts[1..]),
                    (operator, _) if is_known(operator) => Err("not-a-function"),
                    _ => Ok(None),
                }
            }
            "cond" if last == 0 => Ok(Some(parts[0].clone())),
            _ => {
                inside!(0..head_first);
                if is_known(&parts[0]) {
                    return self.choose(word, parts).map(Some);
                }
                inside!(1..=last);
                Ok(None)
            }
        }
    }

    fn choose(&self, word: &'static str, parts: &[Term]) -> Result<Term, &'static str> {
        let holds = match &parts[0] {
            test if word == "if0" => number(test)? == 0,
            Literal(text) if text.starts_with('#') => text == "#t",
            _ if self.dialect == Dialect::Nano => return Err("type"),
            _ => true,
        };
        Ok(match (word, holds, &parts[1..]) {
            ("if" | "if0" | "cond", true, [yes, ..]) | ("if" | "if0", false, [_, yes]) => yes.clone(),
            ("cond", false, [_]) => return Err("type"),
            ("cond", false, [_, rest @ ..]) => Node(word, 0, rest.to_vec()),
            ("and", false, _) | ("or", true, _) | (_, _, []) => parts[0].clone(),
            (_, _, [only]) => only.clone(),
            (_, _, rest) => Node(word, 0, rest.to_vec()),
        })
    }
}
