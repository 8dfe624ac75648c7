//! Random programs over very few names, and their text in each dialect.

use betastep::Dialect;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

type Pairs = Vec<(String, Expr)>;

#[derive(Clone, Debug)]
pub enum Expr {
    Name(String),
    /// A number, a boolean or the empty list, as scheme writes it.
    Literal(String),
    Lambda(Vec<String>, Box<Expr>),
    Call(Vec<Expr>),
    /// `let`, `let*`, `letrec`, `local`, or `define` for definitions in a body.
    Bind(&'static str, Pairs, Box<Expr>),
    Loop(String, Pairs, Box<Expr>),
    /// `if`, `if0`, `cond`, `and`, `or` or `begin`.
    Form(&'static str, Vec<Expr>),
}

#[derive(Clone, Copy)]
pub struct Features {
    pub dialect: Dialect,
    /// Local definitions whose values have to be computed, and nano's lists.
    pub everything: bool,
    pub recursion: bool,
}

const NAMES: [&str; 4] = ["x", "y", "f", "x1"];

fn name() -> impl Strategy<Value = String> + Clone {
    select(&NAMES[..]).prop_map(String::from)
}

pub fn call(operator: &str, operands: Vec<Expr>) -> Expr {
    Expr::Call([Expr::Name(operator.into())].into_iter().chain(operands).collect())
}

pub fn expr(features: Features) -> BoxedStrategy<Expr> {
    let Features { dialect, everything, recursion } = features;
    let (scheme, nano) = (dialect == Dialect::Scheme, dialect == Dialect::Nano);
    let literals: &[&str] = if scheme || nano { &["0", "1", "2", "-3", "#t", "#f"] } else { &["0", "1", "-3"] };
    let leaf = prop_oneof![3 => name().prop_map(Expr::Name), 1 => select(literals).prop_map(|text| Expr::Literal(text.into()))];
    leaf.prop_recursive(5, 60, 2, move |inner| {
        let binders: &[&str] = &NAMES;
        let names = subsequence(binders, if scheme { 1..=2 } else { 1..=1 })
            .prop_map(|names| names.into_iter().map(String::from).collect::<Vec<_>>());
        let lambda = (names.clone(), inner.clone()).prop_map(|(names, body)| Expr::Lambda(names, body.into())).boxed();
        let value = prop_oneof![inner.clone(), lambda.clone()].boxed();
        let pairs = |value: BoxedStrategy<Expr>| {
            (names.clone(), vec(value, 2)).prop_map(|(names, values)| names.into_iter().zip(values).collect::<Pairs>())
        };
        let bind = |words: &'static [&'static str], value: BoxedStrategy<Expr>| {
            (select(words), pairs(value), inner.clone())
                .prop_map(|(word, pairs, body)| Expr::Bind(word, pairs, body.into()))
                .boxed()
        };
        let form = |words: &'static [&'static str], count: std::ops::RangeInclusive<usize>| {
            (select(words), vec(inner.clone(), count)).prop_map(|(word, parts)| Expr::Form(word, parts)).boxed()
        };
        let primitive = |words: &'static [&'static str], count: usize| {
            (select(words), vec(inner.clone(), count)).prop_map(|(word, operands)| call(word, operands)).boxed()
        };
        let redex = (pairs(value.clone()), inner.clone()).prop_map(|(pairs, body)| {
            let (names, values): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
            Expr::Call([Expr::Lambda(names, body.into())].into_iter().chain(values).collect())
        });

        let mut choices = vec![
            (6, lambda.clone()),
            (8, redex.boxed()),
            (5, vec(inner.clone(), 2).prop_map(Expr::Call).boxed()),
            (6, bind(&["let"], value.clone())),
            (2, primitive(&["+", "-", "*"], 2)),
        ];
        if scheme {
            choices.extend([
                (1, bind(&["let*"], value.clone())),
                (
                    1,
                    inner
                        .clone()
                        .prop_map(|body| Expr::Bind("let", vec![("+".into(), Expr::Name("*".into()))], body.into()))
                        .boxed(),
                ),
                (2, form(&["if", "if0"], 3..=3)),
                (2, form(&["cond", "and", "or", "begin"], 1..=4)),
                (1, primitive(&["cons", "list", "<"], 2)),
                (1, primitive(&["first", "rest", "empty?"], 1)),
            ]);
        }
        if scheme && recursion {
            let named = (name(), pairs(inner.clone()), inner.clone())
                .prop_map(|(name, pairs, body)| Expr::Loop(name, pairs, body.into()));
            choices.extend([
                (3, bind(&["letrec", "local", "define"], if everything { value } else { lambda })),
                (1, named.boxed()),
            ]);
        }
        if nano {
            choices.extend([(1, form(&["if"], 3..=3)), (1, form(&["and", "or"], 2..=2)), (1, primitive(&["<"], 2))]);
        }
        if nano && everything {
            choices.extend([(2, primitive(&["list", ":", "=="], 2)), (1, primitive(&["head", "tail"], 1))]);
        }
        proptest::strategy::Union::new_weighted(choices)
    })
    .boxed()
}

/// `expr` with each name bound around it.
pub fn closed(expr: Expr) -> Expr {
    let value = |name: &str| match name {
        "f" => Expr::Lambda(vec!["y".into()], Expr::Name("y".into()).into()),
        _ => Expr::Literal(name.len().to_string()),
    };
    NAMES.iter().fold(expr, |body, name| Expr::Bind("let", vec![(name.to_string(), value(name))], body.into()))
}

/// With brackets around everything, so that no precedence is assumed.
pub fn show(expr: &Expr, dialect: Dialect) -> String {
    let show = |expr: &Expr| show(expr, dialect);
    let all = |exprs: &[Expr]| exprs.iter().map(show).collect::<Vec<_>>();
    let each = |pairs: &Pairs, start: &str| {
        pairs.iter().map(|(name, value)| format!("[{start}{name} {}]", show(value))).collect::<String>()
    };
    let is_sign = |expr: &Expr| matches!(expr, Expr::Name(name) if !name.starts_with(char::is_alphabetic));
    match (dialect, expr) {
        (_, Expr::Name(name)) => name.clone(),
        (Dialect::Scheme | Dialect::Infix, Expr::Literal(text)) => text.clone(),
        (_, Expr::Literal(text)) => format!("({})", text.replace("#t", "True").replace("#f", "False")),

        (Dialect::Scheme, Expr::Lambda(names, body)) => format!("(lambda ({}) {})", names.join(" "), show(body)),
        (Dialect::Scheme, Expr::Call(parts)) => format!("({})", all(parts).join(" ")),
        (Dialect::Scheme, Expr::Bind("local", pairs, body)) => {
            format!("(local ({}) {})", each(pairs, "define "), show(body))
        }
        (Dialect::Scheme, Expr::Bind("define", pairs, body)) => {
            format!("(let () {} {})", each(pairs, "define "), show(body))
        }
        (Dialect::Scheme, Expr::Bind(word, pairs, body)) => format!("({word} ({}) {})", each(pairs, ""), show(body)),
        (_, Expr::Loop(name, pairs, body)) => format!("(let {name} ({}) {})", each(pairs, ""), show(body)),
        (Dialect::Scheme, Expr::Form("cond", parts)) => {
            let clause =
                |clause: &[String]| format!("[{}{}]", if clause.len() == 1 { "else " } else { "" }, clause.join(" "));
            format!("(cond {})", all(parts).chunks(2).map(clause).collect::<String>())
        }
        (Dialect::Scheme, Expr::Form(word, parts)) => format!("({word} {})", all(parts).join(" ")),

        (_, Expr::Call(parts)) if is_sign(&parts[0]) => {
            format!("({} {} {})", show(&parts[1]), show(&parts[0]), show(&parts[2]))
        }
        (Dialect::Infix, Expr::Lambda(names, body)) => format!("(fun ({}) {})", names[0], show(body)),
        (Dialect::Infix, Expr::Call(parts)) => format!("({} ({}))", show(&parts[0]), show(&parts[1])),
        (Dialect::Infix, Expr::Bind(_, pairs, body)) => {
            format!("(let ({} {}) {})", pairs[0].0, show(&pairs[0].1), show(body))
        }

        (Dialect::Nano, Expr::Lambda(names, body)) => format!("(\\{} -> {})", names[0], show(body)),
        (_, Expr::Lambda(names, body)) => format!("(λ{}.{})", names[0], show(body)),
        (_, Expr::Call(parts)) if parts.len() == 3 => format!("[{}]", all(&parts[1..]).join(", ")),
        (_, Expr::Call(parts)) => format!("({})", all(parts).join(" ")),
        (_, Expr::Bind(_, pairs, body)) => format!("(let {} = {} in {})", pairs[0].0, show(&pairs[0].1), show(body)),
        (_, Expr::Form("if", parts)) => {
            format!("(if {} then {} else {})", show(&parts[0]), show(&parts[1]), show(&parts[2]))
        }
        (_, Expr::Form(word, parts)) => format!("({})", all(parts).join(if *word == "and" { " && " } else { " || " })),
    }
}
