use crate::common::{assert_has, results, run, run_in};

const SAMPLES: [&str; 4] = [
    "; café\n(let ([five 5])\n\t(- five 2))",
    "; café\n(let (five 5)\n\t(five - 2))",
    "-- café\nlet five = 5 in\n\tfive - 2",
    "-- café\nfive = 5\n(\\x.x - 2)\n\tfive",
];

/// A text in every encoding and with every line end that editors use.
pub fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let mut ways = Vec::new();
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        for text in [format!("\u{feff}{text}"), text.clone()] {
            ways.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            ways.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            ways.push(text.into_bytes());
        }
        ways.push(text.chars().map(|letter| u8::try_from(letter).unwrap()).collect());
        ways.push(format!("\u{feff}{text}").chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect());
    }
    ways
}

#[test]
fn files_are_read_however_they_were_saved() {
    for sample in SAMPLES {
        for bytes in ways_to_save(sample) {
            assert_eq!(results("trace", &bytes), "3", "{bytes:?}");
        }
    }
    assert_eq!(results("trace", b"; caf\xe9\n((\xce\xbb (x) x) 3)"), "3");
}

#[test]
fn pasted_text_means_what_it_looks_like() {
    for sample in SAMPLES {
        for pasted in [
            sample.replace(' ', "\u{a0}"),
            sample.replace(' ', "\u{200b} \u{2009}"),
            sample.replacen("fi", "ﬁ", 1).replace(" - ", " − "),
            sample.replace("five", "𝑓𝑖𝑣\u{ad}𝑒").replace('\\', "𝜆"),
            sample.replacen("five", "e\u{301}", 1).replace("five", "é"),
            format!("```racket\n{sample}\n```\n"),
        ] {
            assert_eq!(results("trace", &pasted), "3", "{pasted}");
        }
    }
    assert_eq!(results("trace", "(\\x′ → x' × 2) 4"), "8");
    assert_eq!(results("trace", "`(+ 1 2)`"), "3");
}

#[test]
fn drracket_headers_are_skipped() {
    let header = ";; The first lines record metadata.\n#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a) (htdp-settings #(#t x #f ())))\n";
    assert_eq!(results("trace", format!("{header}(require 2htdp/image \"b.rkt\")\n(+ 1 2)")), "3");
    assert_has(&run("trace", b"#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n\xff").err, "Save Definitions as Text");
}

#[test]
fn what_is_no_program_gets_a_message() {
    let folder = tempfile::tempdir().unwrap();
    for (failed, message) in [
        (run("trace", " \n"), "is empty"),
        (run("trace", "; nothing\n"), "only comments"),
        (run("trace", "-- nothing\n"), "only comments"),
        (run("trace", b"PK\x03\x04\0\0\0\0"), "not a plain text file"),
        (run_in(folder.path(), "trace ."), "is a folder"),
        (run_in(folder.path(), "trace gone.scm"), "no file called gone.scm"),
        (run_in(folder.path(), "trace '(+ 1 2)'"), "put -e before it"),
    ] {
        assert_eq!(failed.code, 2);
        assert_has(&failed.err, message);
    }
}

#[test]
fn syntax_errors_have_a_place_plain_words_and_a_hint() {
    for (program, place, message) in [
        ("(+ 1\n  (* 2 3)", "1:1", "this `(` is never closed"),
        ("(let ([x 1)] x)", "1:11", "expected `]`, but found `)`"),
        ("(+ 1 2))", "1:8", "nothing to close"),
        ("(f #| a", "1:4", "comment is never closed"),
        ("(lambda (x 1) x)", "1:12", "expected a name"),
        ("(define a 1)\n(define a 2)", "2:9", "`a` is defined twice"),
        ("(+ 1 (define a 2))", "1:6", "found a definition"),
        ("(if 1 2)", "1:1", "part missing"),
        ("(+ 1/0)", "1:4", "0 below the line"),
        ("(let (x 1) (x + 1 + 1))", "1:19", "brackets of its own"),
        ("\\x ->", "1:6", "expected an expression after `->`"),
        ("(λx y) z", "1:6", "expected `.` or `->`, but found `)`"),
        ("if True then 1", "1:15", "expected `else`"),
        ("1 + let x = 2", "1:14", "expected `in`"),
        ("let a = 1\n    b = 2\nin a", "2:7", "expected `in`"),
        ("let = 1 in 2", "1:5", "expected a name"),
        ("[1, 2 3 ->]", "1:9", "expected `,` or `]`"),
        ("```\r\nlet\u{a0}ﬁn\u{200b} = 𝜆𝑥 → § in 1\r\n```", "2:16", "`§` (U+00A7)"),
    ] {
        let failed = run("trace", program);
        assert_eq!((failed.code, &*failed.out), (2, ""), "{program}");
        [&format!("<stdin>:{place}\n"), message, "^", "hint: "].iter().for_each(|part| assert_has(&failed.err, part));
        assert!(!failed.err.contains('_'), "{}", failed.err);
    }
}

#[test]
fn tokens_may_straddle_the_chunks_that_they_are_read_in() {
    for padding in 8160..8200 {
        let program = format!("{}(\\abc -> abc + 12.25) 1 {{- {} -}} -- end", " ".repeat(padding), "x".repeat(9000));
        assert_eq!(results("trace --dialect nano", program), "53/4");
    }
}

/// From the fuzzers: how one item is read depends on the rest of its program.
#[test]
fn an_item_is_read_in_the_light_of_the_others() {
    assert_eq!(results("trace", "\\vthen.pnecon022f\nyn0 if0"), "\\vthen.pnecon022f; yn0 if0");
    assert_eq!(results("trace", "\\vthen.pnecon022f"), "\\v t h e n.p n e c o n022 f");
    assert_eq!(results("trace --dialect nano", "o even a = b\no even e"), "unbound");
    assert_has(&results("trace --dialect nano", "o even e"), "`even` is not supported");
}
