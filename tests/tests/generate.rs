//! `edp gen` and `edp export`, as a user runs them.

use std::fs;

use planar_edp_tests::command;

fn edp(arguments: &str) -> std::process::Output {
    command("edp").args(arguments.split(' ')).output().unwrap()
}

#[test]
fn the_first_line_of_a_file_makes_it_again() {
    let first = edp("gen mesh --capacity 9 --demand-capacity INF --share .25 --seed 5").stdout;
    let text = String::from_utf8(first.clone()).unwrap();
    let recipe = text.lines().next().unwrap().strip_prefix("c edp ").unwrap();
    assert_eq!(edp(recipe).stdout, first);
    assert_eq!(
        text.lines()
            .filter(|line| line.ends_with(" inf") && line.starts_with('d'))
            .count(),
        100
    );
}

#[test]
fn pairs_replace_the_demands_of_a_given_graph() {
    let folder = tempfile::tempdir().unwrap();
    let pairs = |text: &str, flags: &str| {
        fs::write(folder.path().join("given"), text).unwrap();
        let arguments = format!("gen pairs given --pairs 20{flags}");
        let mut edp = command("edp");
        let ended = edp
            .current_dir(&folder)
            .args(arguments.split(' '))
            .output()
            .unwrap();
        [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let count = |text: &str, tag| text.lines().filter(|line| line.starts_with(tag)).count();
    let net = "e a b 5\ne b c\nd c island 2\n";
    let [dropped, note] = pairs(net, "");
    assert_eq!((count(&dropped, "e "), count(&dropped, "d ")), (2, 20));
    assert!(dropped.contains("e a b 5") && !dropped.contains("island"));
    assert!(note.contains("left out"), "{note}");
    assert_ne!(
        pairs(net, " --seed 2")[0].split_once('\n').unwrap().1,
        dropped.split_once('\n').unwrap().1
    );
    assert!(pairs(net, " --demands-as-supply")[0].contains("e c island 2"));
    let [table, note] = pairs("source,target\na,b\nb,c\n", "");
    assert!(
        count(&table, "d ") == 20 && !note.contains("no demands"),
        "{note}"
    );
    assert!(pairs("e a a\n", "")[1].contains("no pair can be drawn"));
    assert!(pairs("e a b\nd a b inf\n", " --demands-as-supply")[1].contains("capacity inf"));
}

#[test]
fn bad_recipes_name_their_option() {
    for (arguments, complaint) in [
        (
            "gen lakes --size 9",
            "--size is 9, but the lakes family needs a size from 36",
        ),
        ("gen grid --size 99999999999", "--size is 99999999999"),
        (
            "gen wall --capacity 2",
            "--capacity does not apply to the wall family",
        ),
        ("gen grid --share NaN", "expected a number from 0 to 1"),
        (
            "gen grid --capacity 0",
            "expected a whole number from 1 to 10^12",
        ),
    ] {
        let ended = edp(arguments);
        assert_eq!(
            (ended.status.code(), ended.stdout.len()),
            (Some(2), 0),
            "{arguments}"
        );
        assert!(
            String::from_utf8_lossy(&ended.stderr).contains(complaint),
            "{ended:?}"
        );
    }
}

#[test]
fn export_takes_its_format_from_the_flag_and_then_the_ending() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        command("edp")
            .current_dir(&folder)
            .args(arguments.split(' '))
            .output()
            .unwrap()
    };
    run("gen k4-matching -o k4.edp");
    for (file, flags, last_line) in [
        ("a.LP", "", "End"),
        ("a.mps", "", "ENDATA"),
        ("b.lp", " --model mps", "ENDATA"),
    ] {
        assert!(
            run(&format!("export k4.edp -o {file}{flags}"))
                .status
                .success()
        );
        assert_eq!(
            fs::read_to_string(folder.path().join(file))
                .unwrap()
                .lines()
                .last(),
            Some(last_line)
        );
    }
    run("gen mesh --size 10000 --pairs 3000 -o large.edp");
    let refused = run("export large.edp -o large.mps");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("--force"));
    assert!(refused.status.code() == Some(2) && !folder.path().join("large.mps").exists());
}

#[test]
fn the_grader_accepts_the_suite_and_gives_the_solver_full_marks() {
    let folder = tempfile::tempdir().unwrap();
    let run = |program, arguments: &str| {
        let ended = command(program)
            .current_dir(&folder)
            .args(arguments.split(' '))
            .output()
            .unwrap();
        assert!(ended.status.success(), "{ended:?}");
        String::from_utf8(ended.stdout).unwrap()
    };
    run("edp", "gen suite -o suite --size 100");
    fs::create_dir(folder.path().join("model")).unwrap();
    for entry in fs::read_dir(folder.path().join("suite")).unwrap() {
        if let Some(case) = entry
            .unwrap()
            .file_name()
            .to_str()
            .unwrap()
            .strip_suffix(".edp")
        {
            run(
                "edp",
                &format!("solve suite/{case}.edp -o /dev/null --paths model/{case}.out"),
            );
        }
    }
    let table = run("edp-grade", "run suite model");
    assert!(table.contains("40/40"), "{table}");
}
