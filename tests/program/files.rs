//! Orderings and starts that are read, and exports that are written.

use std::fs;

use super::{assert_has, run, run_in, run_with};

#[test]
fn stored_lists_still_open() {
    run("verify -n 3 --order tests/data/order-3.txt --start tests/data/start-3.txt", 0);
    run("compare -n 3 tests/data/trace-3.jsonl", 0);
}

#[test]
fn another_ordering_or_start_is_run_and_held_against_the_paper() {
    let order = include_str!("../data/order-3.txt").replace("e1^0 e2^0 e3^0", "e3^0 e2^0 e1^0");
    assert_has(
        &run_with("trace -n 3 --order - --format switches --from 6 --to 7", &order, 0).out,
        "e3^0\ne1^0\n",
    );
    let failure = &run_with("verify -n 3 --order - --json", &order, 1).json()["failures"][0];
    assert_eq!(
        (&failure["step"], &failure["command"]),
        (&"6".into(), &"cunningham step -n 3 6 --order -".into())
    );
    let start = include_str!("../data/start-3.txt").replace("e1^1", "e1^0");
    assert_eq!(
        run_with("trace -n 3 --model mdp --start - --format switches", &start, 0)
            .out
            .lines()
            .count(),
        37
    );
    assert_has(
        &run_with("trace -n 3 --start -", &format!("{start} e1^1"), 2).err,
        "e1 is repeated",
    );
}

#[test]
fn an_output_file_is_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "export -n 3 --format svg -o out", "", 0);
    let picture = fs::read_to_string(folder.path().join("out")).unwrap();
    run_in(folder.path(), "export -n 3 --format svg --step 99 -o out", "", 2);
    assert_has(&run_in(folder.path(), "report -o missing/page.html", "", 2).err, "cannot write");
    assert_eq!(fs::read_to_string(folder.path().join("out")).unwrap(), picture);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn pictures_show_each_edge_in_its_role() {
    let svg = run("export -n 3 --format svg --step 3", 0).out;
    let count = |class: &str| svg.matches(&format!("class=\"edge {class}")).count();
    assert_eq!(["", "chosen", "response", "improving", "switch"].map(count), [36, 10, 3, 3, 1]);
    assert_eq!(svg.matches("<circle").count(), 10);
    let dot = run("export -n 3 --format dot --step 20 --model mdp", 0).out;
    assert_has(&dot, "d2 -> g1 [class=improving");
    assert_has(&dot, "F1 [shape=box");
    assert_eq!([dot.matches("class=chance").count(), dot.matches("class=forced").count()], [8, 8]);
    let bare = run("export -n 3 --format tikz --bare", 0).out;
    assert_eq!(
        [r"\draw[plain edge]", "chosen"].map(|part| bare.matches(part).count()),
        [28 + 1, 0]
    );
}

#[test]
fn the_exported_cube_has_one_sink_at_the_terminal_strategy() {
    let cube = run("export -n 3 --format cube", 0).out;
    let rows: Vec<&str> = cube.lines().filter(|line| !line.starts_with('#')).collect();
    assert_eq!(rows.len(), 1024);
    assert_eq!(
        rows.into_iter().filter(|row| row.ends_with(" 0000000000")).collect::<Vec<_>>(),
        ["1100011111 0000000000"]
    );
}

#[test]
fn each_goal_is_written_for_mona() {
    let folder = tempfile::tempdir().unwrap();
    let proof = run_in(folder.path(), "prove --json --emit-mona goals", "", 0).json();
    for goal in proof["goals"].as_array().unwrap() {
        let file = format!("goals/{}.mona", goal["id"].as_str().unwrap().replace('/', "-"));
        assert_has(&fs::read_to_string(folder.path().join(file)).unwrap(), "ws1s;");
    }
}

/// Runs `script` in a new folder that has the game `g.pg` and the start `s.txt`, with `c` for
/// `cunningham`, and returns all that it prints.
#[cfg(target_os = "linux")]
fn shell(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.pg"), "0 1 0 0,1;\n1 2 1 1;\n").unwrap();
    fs::write(folder.path().join("s.txt"), include_str!("../data/start-3.txt")).unwrap();
    let script = format!("c() {{ \"$0\" \"$@\"; }}; exec 2>&1; {script}");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(&folder).args(["-c", &script, env!("CARGO_BIN_EXE_cunningham")]);
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn no_input_is_overwritten() {
    for (command, input) in [
        ("c solve g.pg --switches g.pg", "g.pg"),
        ("c solve - --switches g.pg <g.pg", "g.pg"),
        ("ln g.pg hard; c solve g.pg --switches hard", "g.pg"),
        ("ln -s g.pg soft; c solve soft --switches ./g.pg", "g.pg"),
        ("c export -n 3 --format svg --start s.txt -o s.txt", "s.txt"),
        ("c export -n 3 --format svg --start - -o s.txt <s.txt", "s.txt"),
    ] {
        let printed = shell(&format!("cp {input} old; {command}; echo $?; cmp {input} old"));
        assert!(
            printed.contains("overwrite") && printed.ends_with("file\n2\n"),
            "{command}: {printed}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_log_keeps_all_that_is_written_to_it() {
    for output in ["ln -s /proc/self/fd/2 E", "ln -s /proc/self/fd/1 E", "ln -s log E"] {
        let log = shell(&format!(
            "{output}; (echo a; c solve g.pg --switches E; echo b) >log 2>&1; cat log"
        ));
        assert!(log.starts_with("a\n0^1\nparitysol") && log.ends_with("\nb\n"), "{output}: {log}");
    }
    for stream in [2, 3] {
        let run = format!(
            "ln -s /proc/self/fd/{stream} E; c solve g.pg --switches E >out 2>err {stream}>>log"
        );
        assert!(shell(&format!("echo a >log; {run}; cat log")).starts_with("a\n0^1\n"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn links_modes_and_pipes_are_respected() {
    let solve = "c solve g.pg --switches L >out 2>err; echo $?";
    for (script, expected) in [
        (
            format!("mkdir d; ln -s new d/M; ln -s d/M L; {solve}; readlink L d/M; cat d/new"),
            "0\nd/M\nnew\n0^1\n",
        ),
        (
            format!(
                "exec 3>gone 4<gone; rm gone; ln -s /proc/self/fd/3 L; {solve}; readlink L; cat <&4"
            ),
            "0\n/proc/self/fd/3\n0^1\n",
        ),
        (format!("ln -s L L; {solve}; readlink L"), "2\nL\n"),
        (format!("echo a >L; chmod 444 L; {solve}; cat L"), "2\na\n"),
        (format!("echo a >L; chmod 640 L; {solve}; stat -c %a L; cat L"), "0\n640\n0^1\n"),
        ("mkfifo P; head -c1 P >out & c export -n 25 --format svg -o P; echo $?".into(), "0\n"),
    ] {
        assert_eq!(shell(&script), expected, "{script}");
    }
}

/// Writes a game on which `solve $long` makes billions of switches.
#[cfg(target_os = "linux")]
const LONG_RUN: &str = "for f in pgsolver order start; do c export -n 30 --format $f -o $f; done; \
    long='pgsolver --order order --start start'";

#[test]
#[cfg(target_os = "linux")]
fn switches_stream_and_end_with_their_reader() {
    let script = format!("{LONG_RUN}; (c solve $long --switches -; echo $? >status) | head -1");
    let first = run("trace -n 30 --format switches --to 1", 0).out;
    assert_eq!(shell(&format!("{script}; cat status")), first + "0\n");
    // The solution is still wanted if only the reader of the switches has gone.
    let solve = "c solve $long --max-steps 20000 --switches P 2>err | grep steps";
    let script = format!("{LONG_RUN}; mkfifo P; head -c1 P >out & {solve}");
    assert_eq!(shell(&script), "steps: 20000\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_write_that_is_killed_leaves_the_folder_as_it_was() {
    // The process is killed once a file that it has open in the folder has some content.
    let has_written =
        "find /proc/$!/fd -lname \"$(pwd -P)/d/*\" -exec test -s {} ';' -print | grep -q .";
    let script = format!(
        "{LONG_RUN}; mkdir d; echo old >d/out; \"$0\" solve $long --switches d/out & \
         until {has_written}; do kill -0 $! || exit; sleep 0.02; done; \
         kill -9 $!; wait $! 2>err; ls -A d; cat d/out"
    );
    assert_eq!(shell(&script), "out\nold\n");
}
