use crate::common::{assert_has, json, results, run, steps, text};

const SCOPE: &str = include_str!("../../traces/scope.scm");
const CAPTURE: &str = include_str!("../../traces/capture.scm");

fn verdict(args: &str, program: &str) -> (bool, Option<u64>) {
    let verdicts = json(&format!("compare {args}"), program).events("verdict");
    assert_eq!(verdicts.len(), 1);
    (verdicts[0]["same_result"] == true, verdicts[0]["first_difference"].as_u64())
}

#[test]
fn verdicts() {
    assert_eq!(verdict("", CAPTURE), (false, Some(1)));
    assert_eq!(verdict("--semantics closure,dynamic", SCOPE), (false, None));
    assert_eq!(verdict("", "(λx.λy.(λz.1) x) y 2"), (true, Some(1)));
    assert_eq!(verdict("--strategy value,normal", "λx.(λy.y) x"), (false, Some(1)));
    assert_eq!(verdict("--strategy value,name", "(λx.x) (λy.y)"), (true, None));
    assert_eq!(
        verdict("--semantics hygienic,rename-all", "((lambda (a) (letrec ([f (lambda () (f a))]) f)) 1)"),
        (true, None)
    );
    assert_eq!(
        verdict("--semantics hygienic,closure", "((lambda (a) (letrec ([f (lambda () (f a))]) f)) 1)"),
        (true, None)
    );
    assert_eq!(verdict("", "(define a (1)) 2"), (true, None));
}

#[test]
fn a_difference_in_a_definition_is_carried_on() {
    let program = "(define g ((lambda (y) (lambda (x) y)) (lambda (z) x))) g";
    assert_eq!(verdict("", program), (false, Some(1)));
    assert_has(&run("compare", program).words(), "A definition above came out differently");
    let adder = "(define (adder n) (lambda (x) (+ x n))) (define inc (adder 1)) (inc 2)";
    assert_has(&run("compare --semantics hygienic,dynamic", adder).words(), "finds n = 1, bound by a definition above");
}

#[test]
fn a_column_that_fails_hides_no_other() {
    let program = "(define a (((lambda (x) (lambda (y) x)) 1) 2)) (+ a 1)";
    assert_eq!(results("compare --semantics empty-env,closure", program), "unbound; 1; 2");
    assert_has(&run("compare --semantics empty-env,closure", program).words(), "a definition above failed");
}

#[test]
fn agreement_comes_with_its_reason() {
    for (args, program, reason) in [
        ("", SCOPE, "A free variable, --inline or --strategy normal could part them."),
        ("", "(λx.x) y", "nothing is captured"),
        ("--semantics closure,rename-all", SCOPE, "They always do"),
        ("--semantics closure,dynamic", "(let (x 1) x)", "Every lookup finds the binding that static scope finds."),
        ("--strategy value,name", "(λx.x + x) (1 + 2)", "value takes 3 steps; name takes 4 steps"),
    ] {
        assert_has(&run(&format!("compare {args}"), program).words(), reason);
    }
}

#[test]
fn a_stray_lookup_is_named() {
    let explanation = |program| run("compare --semantics closure,dynamic --quiet", program).words();
    assert_has(&explanation(SCOPE), "At step 6, dynamic scope looks up rate and finds rate = 5, bound at step 3.");
    assert_has(&explanation("(let ([f (lambda (x) (+ x x))]) (let ([+ *]) (f 3)))"), "and finds the primitive.");
    assert_has(&explanation("(let ([n 1]) (lambda () n))"), "the result has lost the binding of n.");
}

#[test]
fn a_capture_by_unfolding_is_explained() {
    assert_has(&run("compare --strategy normal", "K = λa.y\nλy.K").words(), "puts the definition of K for K, under λy");
}

#[test]
fn inlining_comes_first_wherever_the_binder_stands() {
    let program = "(lambda (a) ((lambda (f) (lambda (a) f)) a))";
    assert_eq!(steps("trace --inline f", program)[1], "inline (lambda (a) (lambda (a1) a))");
    assert_eq!(results("trace --inline f --semantics closure", "(+ 1 (let (f 2) f))"), "3");
    assert_eq!(
        results("compare --inline f", "(define (g k) (let (f k) (let (k 2) f))) (g 1)")
            .rsplit("; ")
            .take(2)
            .collect::<Vec<_>>(),
        ["1", "2"]
    );
    assert_eq!(run("trace --inline g", program).code, 2);
}

#[test]
fn the_environment_comes_back_after_a_call() {
    let events = json("trace --semantics closure", "(let ([x 1]) (+ ((lambda (x) x) 2) x))").events("step");
    let env = |step: &serde_json::Value| {
        step["env"].as_array().unwrap().iter().map(|binding| text(&binding["value"])).collect::<String>()
    };
    let seen: Vec<String> = events.iter().map(|step| format!("{} {}", text(&step["rule"]), env(step))).collect();
    assert_eq!(seen, ["let 1", "beta 21", "lookup 21", "return 1", "lookup 1", "prim 1"]);
}

#[test]
fn a_definition_has_no_value_until_its_step() {
    let out = run("trace --semantics closure", "(local [(define k (+ 1 1))] 0)").out;
    let envs: Vec<&str> = out.lines().filter_map(|line| line.trim().strip_prefix("env: ")).collect();
    assert_eq!(envs, ["k = ?", "k = ?", "k = 2"]);
}

#[test]
fn long_environments_get_labels() {
    let lets: String = ('a'..='k').map(|name| format!("[{name} 1] ")).collect();
    let out = run("trace --semantics closure", format!("(let* ({lets}) ((lambda () a)))")).out;
    assert!(out.matches("b = 1").count() < 8, "{out}");
    assert_has(&out, "where E1 = {");
    assert_has(&out, "which has a = 1");
}

#[test]
fn local_recursion_works_under_every_semantics() {
    for program in [
        "(let loop ([i 4] [acc 0]) (if (= i 0) acc (loop (- i 1) (+ acc i))))",
        "(define (sum n) 0) ((letrec ([sum (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1)))))]) sum) 4)",
        "(local [(define (a n) (if (= n 0) 10 (b n))) (define k (+ 1 1)) (define (b m) (a (- m 1)))] (a k))",
        "let f n = if n == 0 then 10 else f (n - 1) in f 2",
    ] {
        assert_eq!(results("compare --semantics all", program), ["10"; 7].join("; "), "{program}");
        assert_has(&run("compare --semantics closure,dynamic", program).words(), "Every lookup finds the binding");
    }
}

#[test]
fn dynamic_scope_survives_long_loops() {
    let program = "(let ([limit 5000]) (let loop ([i 0]) (if (< i limit) (loop (+ i 1)) i)))";
    assert_eq!(results("trace --semantics dynamic", program), "5000");
}

#[test]
fn columns_are_measured_in_display_width_and_stack_when_narrow() {
    let wide = run("compare --width 80", "(λ甲.λ乙.甲) 乙").out;
    let columns: Vec<usize> =
        wide.lines().filter_map(|line| Some(unicode_width::UnicodeWidthStr::width(line.split_once('│')?.0))).collect();
    assert!(columns.len() > 4 && columns.iter().all(|column| *column == columns[0]), "{wide}");
    let narrow = run("compare --width 50", CAPTURE).out;
    assert!(!narrow.contains('│') && narrow.matches("first difference").count() == 2, "{narrow}");
}
