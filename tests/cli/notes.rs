use std::fs;

use crate::common::{Run, assert_has, run_in};
use crate::input::ways_to_save;

/// Runs `notes` on a file in a subfolder, beside `sum.scm`, and gives the file's bytes afterwards.
fn notes(name: &str, before: impl AsRef<[u8]>, flags: &str) -> (Run, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("week one");
    fs::create_dir(&inner).unwrap();
    fs::write(inner.join("sum.scm"), "(+ 40 2)").unwrap();
    fs::write(inner.join("bad.scm"), "\n(+ 1").unwrap();
    fs::write(inner.join(name), before).unwrap();
    let run = run_in(folder.path(), &format!("notes 'week one/{name}' {flags}"));
    assert_eq!((fs::read_dir(folder.path()).unwrap().count(), fs::read_dir(&inner).unwrap().count()), (1, 3));
    (run, fs::read(inner.join(name)).unwrap())
}

fn region(name: &str, command: &str) -> String {
    match name {
        "n.md" => format!("<!-- betastep {command} -->\n<!-- /betastep -->\n"),
        "n.tex" => format!("% betastep {command}\n% /betastep\n"),
        _ => format!("// betastep {command}\n// /betastep\n"),
    }
}

#[test]
fn regions_are_filled_once_and_checked() {
    for name in ["n.md", "n.tex", "n.typ"] {
        let commands =
            ["trace sum.scm --explain", r"compare -e '(\x.\y.x) y'", "trace -e '(a`b 1)'", "trace -e '(λx.xx)(λx.xx)'"];
        let before = format!("Before  \n\n{}\nAfter", commands.map(|command| region(name, command)).join("Between\n"));
        let (stale, untouched) = notes(name, &before, "--check");
        assert_eq!((stale.code, untouched), (1, before.clone().into_bytes()));
        assert_has(&stale.out, &format!("{name}:3: "));

        let (run, filled) = notes(name, &before, "");
        assert_eq!(run.code, 0, "{run:?}");
        assert_has(str::from_utf8(&filled).unwrap(), "42");
        assert_eq!((notes(name, &filled, "--check").0.code, notes(name, &filled, "").1), (0, filled.clone()));
    }
}

#[test]
fn every_byte_outside_a_region_is_kept() {
    let (start, end) = ("Café\t \n<!-- betastep trace sum.scm -->\n", "<!-- /betastep -->\n\nno final newline");
    let filled = String::from_utf8(notes("n.md", format!("{start}old\n{end}"), "").1).unwrap();
    assert!(filled.starts_with(start) && filled.ends_with(end) && !filled.contains("old"));
    for (before, after) in ways_to_save(&format!("{start}old\n{end}")).into_iter().zip(ways_to_save(&filled)) {
        assert_eq!(notes("n.md", before, "").1, after);
    }
}

#[test]
fn markers_in_code_examples_are_left_alone() {
    for (name, open, close) in [
        ("n.md", "```html\n", "```\n"),
        ("n.md", "~~~~\n```\n", "~~~~\n"),
        ("n.tex", "\\begin{verbatim}\n", "\\end{verbatim}\n"),
        ("n.tex", "\\begin{lstlisting}[language=TeX]\n", "\\end{lstlisting}\n"),
        ("n.typ", "#link(\"https://a.example/`\")\n```typ\n", "```\n"),
    ] {
        let example = format!("{open}{}{close}", region(name, "trace gone.scm"));
        let (run, after) = notes(name, format!("{example}{}", region(name, "trace sum.scm")), "");
        assert!(run.out.contains("1 of 1") && after.starts_with(example.as_bytes()), "{run:?}");
    }
    let prose =
        "Write `<!-- betastep trace a -->`.\n\n    <!-- betastep trace a -->\n\n<!-- betastep is a tracer -->\n";
    assert_has(&notes("n.md", prose, "").0.out, "no marked regions");
}

#[test]
fn a_region_in_a_list_stays_in_the_list() {
    let before = "1. Try:\n\n    <!-- betastep trace -e '(+ 1\n    2)' -->\n    <!-- /betastep -->\n";
    let after = String::from_utf8(notes("n.md", before, "").1).unwrap();
    assert!(
        after.contains("`3`") && after.lines().skip(1).all(|line| line.is_empty() || line.starts_with("    ")),
        "{after}"
    );
    assert_eq!(notes("n.md", &after, "--check").0.code, 0);
}

#[test]
fn a_bad_marker_names_its_line_and_changes_nothing() {
    let commands = [
        "trace gone.scm",
        "trace bad.scm",
        "trace",
        "trace -",
        "tarce sum.scm",
        "notes n.md",
        "trace sum.scm --bogus",
        "trace --help",
        "trace -e '1",
        "trace sum.scm --output other",
        "trace sum.scm -oother",
        "trace sum.scm --standalone",
        "trace $(touch other)",
        "trace sum.scm > other",
    ];
    let unpaired = [
        "<!-- betastep trace sum.scm -->\n",
        "<!-- /betastep -->\n",
        "<!-- betastep trace sum.scm --> <!-- /betastep -->\n",
        "<!-- betastep trace\n",
    ];
    for bad in commands.map(|command| region("n.md", command)).into_iter().chain(unpaired.map(String::from)) {
        let before = region("n.md", "trace sum.scm") + &bad;
        let (run, after) = notes("n.md", &before, "");
        assert_eq!((run.code, after), (2, before.into_bytes()), "{bad}");
        assert_has(&run.err, "n.md:3:1");
    }
    assert_has(&notes("n.md", region("n.md", "trace bad.scm"), "").0.err, "bad.scm:2:1");
    assert_eq!(notes("n.doc", "", "").0.code, 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.md"), folder.path().join("link.md"));
    fs::write(&real, region("n.md", "trace -e 1")).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    // The file that is missing does not stop the other.
    assert_eq!(run_in(folder.path(), "notes gone.md link.md").code, 2);
    assert!(link.is_symlink() && fs::read_to_string(&real).unwrap().contains("Value"));
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
}
