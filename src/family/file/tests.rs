use std::sync::Arc;

use itertools::Itertools;
use proptest::prelude::*;

use crate::engine::Implementation;
use crate::engine::game;
use crate::family::Member;
use crate::rule::{Driver, Rule};
use crate::spec::family::paper;
use crate::spec::notation::family::{Choice, Family, Letter};
use crate::testing::{assert_snapshot, seeded};

const WIDE_GAME: &str = include_str!("../../../tests/data/wide-game.toml");
const WIDE_MDP: &str = include_str!("../../../tests/data/wide-mdp.toml");

/// It uses all that the prover can state.
const RICH: &str = r#"version = 1
least_n = 2
rule = "bland"
order = ["up: a^0 a^1", "s^1 s^0", "a[n]^1", "down: c^0 c^1"]
start = ["a^1", "a[3]^0", "c[n-1]^1"]

[nodes]
a = { layers = "1..n", owner = 0, priority = "2i+1", to = ["a[i+1]", "b[i+1]"] }
b = { layers = "1..n", owner = 1, priority = "2i+2", to = ["a[i+1]", "b[i+1]", "d[i]?", "u"] }
c = { layers = "2..n-1", owner = 0, priority = "2n-1", to = ["c[i-1]", "c[i-1]"] }
d = { layers = "1..n-1", priority = 4, to = ["t"] }
s = { owner = 0, priority = 2, to = ["c[n]", "a[1]"] }
u = { priority = "2n+4", to = ["t"] }
t = { priority = 1, to = ["t"] }

[aliases]
"a[n+1]" = "t"
"b[n+1]" = "u"
"c[1]" = "a[2]"
"c[n]" = "d[n-1]"

[mdp]
rewards_from = 3
"#;

fn read(text: &str) -> Result<Family, String> {
    Family::read("f.toml", text.as_bytes()).map_err(|error| error.to_string())
}

fn edited(old: &str, new: &str) -> String {
    assert!(RICH.contains(old), "{old}");
    RICH.replacen(old, new, 1)
}

#[test]
fn the_papers_file_reads_back_as_the_papers_family() {
    let (name, file) = Family::shipped_files().next().unwrap();
    assert_eq!(Family::read(&name, file.as_bytes()).unwrap(), paper());
    assert!(read(&file).unwrap().is_papers() && !read(RICH).unwrap().is_papers());
}

#[test]
fn every_family_is_written_as_it_is_read() {
    for file in
        Family::shipped_files().map(|it| it.1).chain([RICH, WIDE_GAME, WIDE_MDP].map(String::from))
    {
        let family = read(&file).unwrap();
        assert_eq!(read(&family.to_toml()).unwrap(), family);
    }
}

#[test]
fn every_example_ships() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/families"));
    let files = folder.unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let shipped = Family::shipped_files().skip(1).map(|it| it.0 + ".toml");
    assert_eq!(files.sorted().collect_vec(), shipped.sorted().collect_vec());
    assert_eq!(Family::shipped("five"), None);
}

#[test]
fn the_shipped_families_have_their_known_runs() {
    for (name, lengths) in [
        ("paper", [36, 118, 320]),
        ("four", [12, 50, 148]),
        ("ladder", [3, 7, 15]),
        ("fibonacci", [3, 6, 12]),
        ("alternating", [2, 5, 10]),
        ("equal-priorities", [8, 20, 36]),
        ("late-change", [3, 7, 15]),
        ("popcount", [3, 5, 9]),
    ] {
        let family = Arc::new(Family::shipped(name).unwrap());
        let rule = Rule::from(family.rule);
        let length = |more: usize| {
            let member = Member::new(family.clone(), family.least_n + more).unwrap();
            let engine = game::start(&Arc::new(member.game()), &member.start, Implementation::Fast);
            Driver::new(member.order, rule.start(0)).finish(engine.unwrap().as_mut()).unwrap()
        };
        assert_eq!([0, 1, 2].map(length), lengths, "{name}");
    }
}

#[test]
fn an_edge_with_an_index_leaves_its_sweep() {
    let member = Member::new(Arc::new(read(RICH).unwrap()), 3).unwrap();
    let order = member.order.iter().map(|&action| member.edge_name(action)).join(" ");
    assert_eq!(order, "a1^0 a1^1 a2^0 a2^1 a3^0 s^1 s^0 a3^1 c2^0 c2^1");
}

#[test]
fn other_spellings_give_the_same_family() {
    let family = read(RICH).unwrap();
    let utf_16 = RICH.encode_utf16().flat_map(u16::to_le_bytes).collect_vec();
    assert_eq!(Family::read("f.toml", &utf_16).unwrap(), family);
    for text in [
        format!("\u{feff}{}", RICH.replace('\n', "\r\n")),
        edited("version = 1\n", ""),
        edited("bland", "Bland"),
        edited("2i+1", " 1 + 2*i"),
        edited("2n-1", "2n − 1"),
        edited("priority = 4", "priority = '4'"),
        edited("2..n-1", "2 .. n - 1"),
        edited("up: a^0 a^1", "up:a[i]^0, a^1"),
        edited(r#""a[3]^0", "c[n-1]^1""#, r#""a3^0 c[n - 1]^1""#),
        edited(r#""u"] }"#, r#""\u0075"] }"#),
        edited(r#"t = { priority = 1, to = ["t"] }"#, "[nodes.t]\npriority = 1\nto = ['t']"),
    ] {
        assert_eq!(read(&text), Ok(family.clone()), "{text}");
    }
}

#[test]
fn a_bad_file_gets_its_cause_and_its_place() {
    let many = ('a'..='z').map(|it| format!("x{it} = {{ priority = 2, to = ['t'] }}\n")).join("");
    let edits = [
        ("version = 1", "version = 2\ncolour = 1"),
        ("least_n = 2", "least_n 2"),
        (r#""bland""#, "“bland”"),
        ("least_n = 2", "leastn = 2"),
        ("least_n = 2\n", ""),
        ("least_n = 2", "least_n = 1"),
        ("least_n = 2", "least_n = 17"),
        ("bland", "steepest"),
        ("[mdp]", "start = []\n[mdp]"),
        ("[aliases]", &format!("{many}[aliases]")),
        ("d = {", "d2 = {"),
        ("priority = 4", "prio = 4"),
        ("priority = 4, ", ""),
        ("1..n-1", "n..1"),
        ("owner = 1, ", ""),
        ("owner = 1", "owner = 2"),
        ("owner = 1", "owner = 0"),
        (r#""d[i]?","#, &r#""t","#.repeat(8)),
        (r#"4, to = ["t"]"#, r#"4, to = "t""#),
        (r#"4, to = ["t"]"#, "4, to = []"),
        ("2i+2", "i^2"),
        ("2i+2", "66i+2"),
        ("priority = 4", "priority = 1001"),
        ("2n+4", "2i+4"),
        ("2n-1", "2n-5"),
        ("d[i]?", "x[i]?"),
        ("d[i]?", "d(i)"),
        ("d[i]?", "d"),
        ("d[i]?", "u[i]"),
        ("d[i]?", "d[i+3]?"),
        (r#""a[1]"]"#, r#""a[i]"]"#),
        ("d[i]?", "d[i]"),
        (r#"4, to = ["t"]"#, r#"4, to = ["a[i-1]?"]"#),
        // c has no node for n = 2, so only n = 3 shows this.
        ("c[i-1]", "d[i+1]"),
        ("d[i]?", "d[i+1]"),
        (r#""c[1]" ="#, r#""c[0]" ="#),
        (r#""c[1]" ="#, "u ="),
        (r#""c[1]" ="#, r#""c[n + 0]" ="#),
        ("a[2]", "a[3]"),
        ("a[2]", "a[i]"),
        ("up: a^0 a^1", "up: a^0"),
        ("down: c^0 c^1", "down: c^0"),
        ("c^0 c^1", "c^0 c^1 a^1"),
        ("s^1 s^0", "s^1 s^0 a[8]^1"),
        ("s^1 s^0", "s^1 s^0 a[9]^0"),
        ("s^1 s^0", "s^1 s^2"),
        ("s^1 s^0", "up: s^1 s^0"),
        ("s^1 s^0", "up:"),
        ("up: a^0", "a^0"),
        ("up: a^0", "upward: a^0"),
        ("up: a^0", "up: b^0 a^0"),
        ("c[n-1]^1", "c[n]^1"),
        (r#"1, to = ["t"]"#, r#"1, to = ["u"]"#),
        (r#""2n+4", to = ["t"]"#, r#""2n+4", to = ["u"]"#),
        ("priority = 1,", "priority = 0,"),
        ("rewards_from = 3", "rewards_from = 1"),
        ("rewards_from = 3", ""),
        // Player 1 closes an odd cycle at the start, and player 0 an even one later.
        (r#"4, to = ["t"]"#, r#"9, to = ["b[i]"]"#),
        (r#"["c[n]", "a[1]"]"#, r#"["c[n]", "s"]"#),
        // Slips of the pen.
        ("owner = 1", "owner = '1'"),
        (r#""1..n-1""#, "1..n-1"),
        (r#""2n+4""#, "2n+4"),
        (r#""bland""#, "bland"),
        (r#""c[n]", "a[1]""#, r#""c[n]", a[1]"#),
        (r#""b[n+1]" ="#, "b[n+1] ="),
        (r#"= "u""#, "= u"),
        ("up: a^0", "up a^0"),
        ("up: a^0", "up: a_i^0"),
        ("[nodes]", ""),
        ("[aliases]", ""),
        ("[mdp]", ""),
    ];
    let no_choice =
        "least_n = 2\nrule = 'bland'\norder = []\nnodes.t = { priority = 1, to = ['t'] }";
    let files = edits.map(|(old, new)| edited(old, new)).into_iter();
    let errors = files.chain([no_choice.into(), String::new()]).map(|it| read(&it).expect_err(&it));
    let errors = errors.format("\n\n").to_string();
    assert_snapshot("bad-families", &errors);
}

#[test]
fn bad_fans_and_numbers_get_their_cause_and_their_place() {
    let in_mdp = [
        ("0.25]", "0.5]"),
        ("\"3/4 - 2^-i / 4\", 0.25", "\"5/4 - 2^-i / 4\", -0.25"),
        ("\"3/4 - 2^-i / 4\"", "\"5/8\""),
        (", 0.25]", "]"),
        ("rate = \"2^-i\"", "rate = \"2^i\""),
        ("rate = \"2^-i\"", "rate = 0"),
        ("rate = \"2^-i\"", "chance = [1, 0, 0]"),
        ("u = { to", "u = { rate = 1, to"),
        ("u = { to", "u = { priority = 3, to"),
        ("[1, 2, 0]", "[1, '2^i', 0]"),
        ("t = { to", "t = { reward = [1], to"),
        ("[nodes]", "start = ['s^1']\n[nodes]"),
        ("[\"3^i\", -1]", "[\"3^i\", 99]"),
        ("\"3^i\"", "\"3^i +\""),
        ("\"3^i\"", "\"3*i\""),
        ("\"3^i\"", "\"1/0\""),
        ("\"3^i\"", "\"10^(99i)\""),
        ("v[i+1..n]", "v[n..1]"),
        ("\"t\", \"v[i+1..n]\", \"w[i]\"", "\"v[i+1..n]\", \"v[i+1..n]\", \"v[i+1..n]\""),
        ("v[*]", "u[*]"),
        ("v[*]", "v[1..i]"),
        ("t = { to = [\"t\"] }", "t = { to = [\"t\"] }\n[mdp]\nrewards_from = 2"),
    ];
    let in_game = [
        ("least-recently-basic\"", "dantzig\"\n"),
        ("priority = 2,", "priority = 2, reward = [1, 2, 3],"),
    ];
    let without_mdp = WIDE_GAME.split("[mdp]").next().unwrap();
    let edits =
        in_mdp.iter().map(|it| (WIDE_MDP, it)).chain(in_game.iter().map(|it| (without_mdp, it)));
    let errors = edits.map(|(file, (old, new))| read(&file.replacen(old, new, 1)).expect_err(new));
    assert_snapshot("bad-numbers", &errors.format("\n\n").to_string());
}

#[test]
fn a_fan_stands_in_the_layers_of_its_targets_and_starts_at_the_nearest() {
    let member = |name: &str, n| Member::new(Arc::new(Family::shipped(name).unwrap()), n).unwrap();
    let mosis = member("disser-mosis", 2);
    assert_eq!(mosis.names_of(&mosis.order[..3]), ["t^0[1]", "t^0[2]", "a1^0"]);
    let mut family = Family::shipped("friedmann").unwrap();
    let edge = |letter, label| Choice { letter: Letter(letter), layer: None, label };
    family.start = vec![edge(0, 2), edge(8, 1), edge(10, 1)];
    let member = Member::new(Arc::new(family), 3).unwrap();
    let fans = member.names_of(&member.start).into_iter().filter(|it| it.contains('['));
    assert_eq!(fans.format(" ").to_string(), "d1^2[1] d2^2[2] d3^2[3] s^1[1] k1^1[2] k2^1[3]");
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let error = read(&format!("{RICH}{}", " ".repeat(1 << 20))).unwrap_err();
    assert_eq!(error, "f.toml: it is larger than the limit of 1 MiB");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_file_is_refused_or_has_members_far_past_those_checked(
        file in prop::sample::select(&[RICH, WIDE_GAME, WIDE_MDP][..]),
        place in any::<prop::sample::Index>(),
        removed in 0..3usize,
        added in r#"[a-du0-9in+?^:,"\[\]{}=. \n\\é−-]{0,2}"#,
    ) {
        let place = place.index(file.len());
        let text = format!("{}{added}{}", &file[..place], &file[file.len().min(place + removed)..]);
        match read(&text) {
            Ok(family) => prop_assert!(Member::new(Arc::new(family), 50).is_ok()),
            Err(error) => prop_assert!(error.contains("--> f.toml:"), "{error}"),
        }
    }
}
