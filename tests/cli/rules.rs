use crate::common::{assert_has, json, results, run, steps, text};

#[test]
fn fresh_names_are_the_smallest_not_yet_seen() {
    assert_eq!(steps("trace", "(λa.λx7.a x1) (x7 x2)")[0], "alpha (λa.λx3.a x1) (x7 x2)");
    assert_eq!(steps("trace", "(let ([f +]) (lambda (+) f))")[0], "alpha (let ([f +]) (lambda (+_1) f))");
    assert_eq!(
        steps("trace --strategy name", "(let ([f add]) (lambda (add) f))")[0],
        "alpha (let ([f add]) (lambda (add2) f))"
    );
}

#[test]
fn a_binder_never_takes_over_a_keyword() {
    assert_eq!(results("trace", "((lambda (g) (lambda (fn) (g fn))) (fn (y) y))"), "(lambda (fn1) ((fn (y) y) fn1))");
    assert_eq!(steps("trace", "((lambda (g) (lambda (fn) g)) (lambda (y) y))"), ["beta (lambda (fn) (lambda (y) y))"]);
    assert_eq!(steps("trace", "(letrec ([or (lambda () 1)]) (or))")[0], "lift (or1)");
}

#[test]
fn a_plain_nano_let_does_not_print_as_a_recursive_one() {
    assert_eq!(steps("trace", "let g = \\x -> f x + 0 in let f = g in f")[0], "let let f' = \\x -> f x + 0 in f'");
}

#[test]
fn each_strategy_has_its_own_order() {
    let program = "(λx.λy.(λz.z) x) ((λa.a) b)";
    for (strategy, first, last) in [
        ("value", "beta (λx.λy.(λz.z) x) b", "λy.(λz.z) b"),
        ("name", "beta λy.(λz.z) ((λa.a) b)", "λy.(λz.z) ((λa.a) b)"),
        ("normal", "beta λy.(λz.z) ((λa.a) b)", "λy.b"),
        ("applicative", "beta (λx.λy.x) ((λa.a) b)", "λy.b"),
    ] {
        let args = format!("trace --strategy {strategy}");
        assert_eq!((&*steps(&args, program)[0], &*results(&args, program)), (first, last));
        assert_eq!(run(&args, program).out.contains("--strategy normal"), last != "λy.b");
    }
}

#[test]
fn nothing_is_lifted_from_under_a_lambda() {
    let program = "(lambda (x) (letrec ([f (lambda () (f (+ 1 2) x))]) f))";
    assert_eq!(steps("trace --strategy normal", program), ["prim (lambda (x) (letrec ([f (lambda () (f 3 x))]) f))"]);
}

#[test]
fn a_parameter_hides_a_definition_under_a_lambda() {
    assert_eq!(results("trace --strategy normal", "K = a\n(λK.K b) c (λK.K b) (K b)"), "c b (λK.K b) (a b)");
}

#[test]
fn loops_are_named_and_growth_is_not() {
    for semantics in ["hygienic", "rename-all", "naive", "textual", "closure", "dynamic", "empty-env"] {
        let end = &json(&format!("trace --semantics {semantics}"), "(λx.x x) (λx.x x)").events("end")[0];
        assert!(end["outcome"] == "loop" && end["steps"].as_u64() < Some(6), "{semantics}: {end}");
        assert_eq!(results(&format!("trace --semantics {semantics}"), "(λx.x) x"), "x");
    }
    assert_eq!(results("trace --max-steps 50", "(λx.x x x) (λx.x x x)"), "limit");
    // Scheme's functions are not curried, so there the same term passes two arguments to one parameter.
    assert_eq!(results("trace", "((lambda (x) (x x x)) (lambda (x) (x x x)))"), "arity");
    let late = "(define (f n) (f (if (< n 9000) (+ n 1) 8000))) (f 0)";
    assert_eq!((&*results("trace", late), &*results("trace --semantics closure", late)), ("loop", "loop"));
}

#[test]
fn the_exit_code_is_that_of_the_first_failure() {
    assert_eq!(run("trace", "(define (f) (f)) 1 (f) (1)").code, 3);
    assert_eq!(run("trace", "(define (f) (f)) 1 (1) (f)").code, 1);
    assert_eq!(run("trace --max-steps 1", "(+ 1 2)").code, 0);
    assert_eq!(run("trace --semantics closure --strategy name", "1").code, 2);
}

#[test]
fn errors_say_what_went_wrong() {
    for (program, message) in [
        ("(let (count 1) cuont)", "cuont is not bound. Did you mean count?"),
        ("(lamda (x) x)", "lamda is not bound. Did you mean lambda?"),
        ("(bind [a 1] b)", "b is not bound (UNDEFINED-ERROR)."),
        ("((fn (a) a))", "(fn (a) a) takes 1 argument, but is given 0 (ARITY-ERROR)."),
        ("(+ 1 (2 * 3))", "2 is called, but is not a function. In scheme the operator comes first: (+ 1 2)."),
    ] {
        assert_eq!(text(&json("trace", program).events("end")[0]["message"]), message);
    }
    assert_has(&run("trace", "(+ 1 #t)").out, "(+ 1 #t)\n              ^^\n");
}

#[test]
fn a_definition_is_traced_when_it_takes_steps() {
    let starts = json("trace", "(define a 1) (define b (+ a 1)) b").events("start");
    assert_eq!(starts.iter().map(|start| text(&start["define"])).collect::<Vec<_>>(), ["b", ""]);
}

#[test]
fn closed_points_at_each_free_variable() {
    let refusal = run("trace --closed", "(define a 1)\n(lambda (x) (+ a x y (z y)))");
    assert_eq!((refusal.code, refusal.err.matches('^').count(), &*refusal.out), (2, 3, ""));
    assert_eq!(run("trace --closed", "(define a 1) (+ a 1)").code, 0);
}

#[test]
fn desugaring_keeps_the_programs_way_of_writing_functions() {
    let start = |program| json("trace --desugar", program).events("start")[0]["term"].clone();
    assert_eq!(start("(let ([a 1] [b (fn () 2)]) a)"), "((fn (a b) a) 1 (fn () 2))");
    assert_eq!(start("let a = 1 in a"), "(\\a -> a) 1");
}
