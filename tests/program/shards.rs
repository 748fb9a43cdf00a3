//! Runs split over threads and over files.

use std::fs;

use tempfile::TempDir;

use super::{assert_has, run, run_in};

/// A folder with the files `1` to `count`.
fn shards(options: &str, count: usize) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for index in 1..=count {
        let status = i32::from(options.contains("--as-printed"));
        let shard = run(&format!("verify {options} --json --shard {index}/{count}"), status).out;
        fs::write(folder.path().join(index.to_string()), shard).unwrap();
    }
    folder
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for (options, status) in [("-n 9", 0), ("-n 9 --as-printed", 1)] {
        let [one, three] =
            [1, 3].map(|jobs| run(&format!("verify {options} --json --jobs {jobs}"), status).out);
        assert_eq!(one, three);
    }
}

#[test]
fn merged_shards_equal_the_whole_run() {
    // G_3 has fewer counter values than there are shards.
    for options in ["-n 3..6", "-n 5 --model lp --base 11 --epsilon 1e-30"] {
        let merged = run_in(shards(options, 7).path(), "merge 7 1 2 3 4 6 5 --json", "", 0).out;
        assert_eq!(merged, run(&format!("verify {options} --json"), 0).out);
    }
}

#[test]
fn merge_names_what_is_wrong_with_a_set() {
    let folder = shards("-n 6 --model game", 4);
    let second = fs::read_to_string(folder.path().join("2")).unwrap();
    let edit = |change: &dyn Fn(&mut serde_json::Value)| {
        let mut shard = serde_json::from_str(&second).unwrap();
        change(&mut shard);
        shard.to_string()
    };
    let cases = [
        (second[..second.len() / 2].to_string(), "x: the file is cut short", 2),
        (String::new(), "shard 2 of 4 is missing", 2),
        (edit(&|shard| shard["runs"][0]["steps"] = "5".into()), "x: shard 2 is cut short", 2),
        (edit(&|shard| shard["version"] = 3.into()), "format version 3", 2),
        (edit(&|shard| shard["runs"][0]["n"] = 900.into()), "no whole run has n = 900", 2),
        (edit(&|shard| shard["runs"][0]["end"]["place"] = "e1^1".into()), "FAILED lemma-6", 1),
        (fs::read_to_string(folder.path().join("3")).unwrap(), "shard 3 is repeated", 2),
        (run("verify -n 7 --model game --shard 2/4 --json", 0).out, "n = 7", 2),
        (run("verify -n 6 --model mdp --shard 2/4 --json", 0).out, "model mdp", 2),
        (run("verify -n 6 --model game --shard 2/5 --json", 0).out, "one of 5 shards", 2),
        (run("verify -n 6 --model game --json", 0).out, "not a result of", 2),
    ];
    for (content, message, status) in cases {
        fs::write(folder.path().join("x"), content).unwrap();
        let printed = run_in(folder.path(), "merge 1 x 3 4", "", status);
        assert_has(&(printed.out + &printed.err), message);
    }
}

#[test]
fn merge_refuses_every_field_that_the_spec_contradicts() {
    use serde_json::{Value, json};
    let stored = [include_str!("../data/shard-v1-1.json"), include_str!("../data/shard-v1-2.json")]
        .map(String::from);
    let fresh = [1, 2]
        .map(|index| run(&format!("verify -n 3 --model game,lp --shard {index}/2 --json"), 0).out);
    let folder = tempfile::tempdir().unwrap();
    let refuses = |files: &[String; 2], change: &dyn Fn(usize, &mut Value), message: &str| {
        for (index, text) in files.iter().enumerate() {
            let mut shard: Value = serde_json::from_str(text).unwrap();
            change(index, &mut shard["runs"]);
            fs::write(folder.path().join(index.to_string()), shard.to_string()).unwrap();
        }
        assert_has(&run_in(folder.path(), "merge 0 1", "", 2).err, message);
    };
    for files in [&stored, &fresh] {
        refuses(files, &|_, runs| runs[0]["start"]["strategy"] = "zzz".into(), "no strategy");
        let misplace = |k: usize, runs: &mut Value| {
            if k == 0 {
                runs[0]["start"]["place"] = "a2^0".into();
            }
        };
        refuses(files, &misplace, "start should be");
        refuses(files, &|_, runs| runs[0]["coverage"] = json!({}), "coverage lacks");
        refuses(files, &|_, runs| runs[0]["coverage"]["mine"] = "1".into(), "no cell of that run");
        refuses(
            files,
            &|_, runs| runs[0]["coverage"]["lemma-4/case-1"] = "999".into(),
            "case-1 should be",
        );
        refuses(files, &|_, runs| runs[1]["fingerprint"] = "1".into(), "fingerprint should be");
        refuses(files, &|_, runs| runs[1] = runs[0].clone(), "G_3 is repeated");
        refuses(files, &|_, runs| runs[0]["model"] = "mdp".into(), "do not fit the model");
        refuses(files, &|_, runs| runs[0]["model"] = "discounted".into(), "no cell of that run");
        refuses(files, &|_, runs| runs[0]["ending"] = "finished".into(), "ending does not fit");
        refuses(
            files,
            &|k, runs| runs[0][["end", "start"][k]]["place"] = "e1^1".into(),
            "end should be",
        );
    }
    refuses(&fresh, &|_, runs| runs[1]["model"] = "auso".into(), "checksum");
}

#[test]
fn merge_names_the_shards_that_failed() {
    let printed = run_in(shards("-n 5 --model game --as-printed", 2).path(), "merge 1 2", "", 1);
    assert_has(&printed.err, "shard 2 failed");
    assert_has(&printed.out, "FAILED figure-6/d0 in G_5, step 3");
}

#[test]
fn shard_files_of_version_1_still_merge() {
    let merge = "merge tests/data/shard-v1-1.json tests/data/shard-v1-2.json";
    let mut expected = run("verify -n 3 --model game,lp --json", 0).json()["runs"].take();
    for run in expected.as_array_mut().unwrap() {
        assert_eq!(std::mem::replace(&mut run["all_cells"], false.into()), true);
        run["coverage"].as_object_mut().unwrap().retain(|cell, _| !cell.starts_with("completion/"));
    }
    assert_eq!(run(&format!("{merge} --json"), 0).json()["runs"], expected);
    assert_has(&run(merge, 0).out, "2 of 2 runs test only the paper's own cells");

    let second = run("verify -n 3 --model game,lp --shard 2/2 --json", 0).out;
    let mixed = super::run_with("merge tests/data/shard-v1-1.json - --json", &second, 0);
    assert_eq!(mixed.json()["runs"], expected);
}

#[test]
fn shard_files_of_version_2_still_merge() {
    let merged = run("merge tests/data/shard-v2-1.json tests/data/shard-v2-2.json --json", 0);
    assert_eq!(merged.json()["runs"], run("verify -n 3 --model game,lp --json", 0).json()["runs"]);
}
