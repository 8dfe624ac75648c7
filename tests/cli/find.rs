use std::collections::HashSet;

use crate::common::{assert_has, json, results, run, text};

fn programs(flags: &str) -> Vec<String> {
    json(&format!("find {flags}"), "")
        .events("example")
        .iter()
        .map(|example| text(&example["program"]).into())
        .collect()
}

#[test]
fn a_seed_decides_the_programs() {
    assert_eq!(programs("--seed 7 --count 2"), programs("--seed 7 --count 2"));
    assert_ne!(programs("--seed 7 --count 2"), programs("--seed 11 --count 2"));
}

#[test]
fn examples_are_small_differ_in_shape_and_end_in_two_numbers() {
    for pair in ["", "--semantics closure,dynamic"] {
        let found = programs(pair);
        let shape = |program: &String| program.replace("lambda", "\\").replace(char::is_alphanumeric, "");
        assert_eq!(found.iter().map(shape).collect::<HashSet<_>>().len(), 5, "{found:?}");
        for program in found {
            let answers: Vec<i64> = results(&format!("compare {pair}"), &program)
                .split("; ")
                .map(|answer| answer.parse().unwrap())
                .collect();
            assert!(program.len() < 120 && answers[0] != answers[1], "{program}");
        }
    }
}

#[test]
fn strategies_with_one_normal_form_part_on_a_loop() {
    assert_has(
        &results("compare --strategy normal,applicative", &programs("--strategy normal,applicative --count 1")[0]),
        "loop",
    );
}

#[test]
fn a_pair_that_always_agrees_is_answered_at_once() {
    let answer = run("find --semantics closure,rename-all", "");
    assert_eq!(answer.code, 0);
    assert_has(&answer.out, "always agree");
    assert_eq!(run("find --semantics naive,textual,closure", "").code, 2);
}
