//! The readers: round trips, what they forgive, what they refuse, and no panic on any bytes.

mod grammars;
mod streams;
mod writers;

use std::io::Write;
use std::sync::Arc;

use itertools::Itertools;
use proptest::prelude::*;

use crate::engine::random::Sampler;
use crate::number::{integer, rational, short};
use crate::paper::instance::graph::Graph;
use crate::paper::verify::shard::Shard;
use crate::testing::seeded;
use crate::{Edge, EdgeList, Implementation, ParityGame, Rational};

/// The same text as other tools and systems save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let untidy = format!("# a comment\n\n  {}", text.replace('\n', " \t# more\r\n\r\n"));
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect_vec();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let marked = format!("\u{feff}{text}");
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    [
        text.into(),
        untidy.into(),
        marked.into(),
        text.replace('\n', "\r").into(),
        gzip.finish().unwrap(),
    ]
    .into_iter()
    .chain(wide)
    .collect()
}

fn read_edges(bytes: &[u8], n: usize) -> Result<Vec<Edge>, String> {
    let read = || {
        Ok::<_, crate::Error>(
            EdgeList::read("f", bytes)?.switches(&Graph::new(n))?.map(|entry| entry.0).collect(),
        )
    };
    read().map_err(|error| error.to_string())
}

const STARTS: &[&[u8]] = &[b"", b"\x1f\x8b\x08", b"\xff\xfe", b"{\"switch\":", b"parity "];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn games_survive_a_round_trip(seed: u64, gap in 1..1u64 << 40, name in "[a-z;, <é]{0,6}") {
        let game = Arc::new(Sampler::new(seed).game(1..=8, false));
        let labels = (0..game.nodes.len() as u64).map(|v| (v * gap, (v % 2 == 0).then(|| name.clone()))).collect();
        let game = ParityGame { game, labels };
        let text = game.to_string();
        let reversed = text.lines().skip(1).collect_vec().into_iter().rev().join("\n");
        for bytes in saved_forms(&text).into_iter().chain([reversed.into()]) {
            prop_assert_eq!(ParityGame::read("f", &bytes), Ok(game.clone()));
        }
    }

    #[test]
    fn edge_lists_survive_a_round_trip(picks in prop::collection::vec((0..110usize, 0..4usize, "[ ,;\n]"), 1..20)) {
        let all = Graph::new(12).edges;
        let spell = |(pick, style, separator): &(usize, usize, String)| {
            let (letter, i, label) = (all[*pick].node.kind.letter(), all[*pick].node.layer, all[*pick].label());
            let forms = [
                format!("{letter}{i}^{label}"),
                all[*pick].to_string().to_uppercase(),
                format!("{letter}_{i}^{label}"),
                format!("${letter}_{{{i}}}^{{{label}}}$"),
            ];
            format!("{}{separator}", forms[*style])
        };
        for bytes in saved_forms(&picks.iter().map(spell).join("")) {
            prop_assert_eq!(read_edges(&bytes, 12), Ok(picks.iter().map(|pick| all[pick.0]).collect()));
        }
    }

    #[test]
    fn numbers_survive_a_round_trip(above: i128, below in 1..u128::MAX) {
        let value = Rational::new(above.into(), below.into());
        prop_assert_eq!(rational(&value.to_string()), Ok(value));
    }

    #[test]
    fn no_reader_panics_on_any_bytes(start in prop::sample::select(STARTS), rest: Vec<u8>) {
        let bytes = [start, &rest].concat();
        prop_assert!(Shard::read(&bytes).is_err());
        let errors = [ParityGame::read("f", &bytes).err(), EdgeList::read("f", &bytes).err()];
        prop_assert!(errors.iter().flatten().all(|error| error.to_string().starts_with('f')));
    }

    #[test]
    fn a_damaged_game_is_refused_or_solved(
        at: prop::sample::Index,
        length in 0..4usize,
        insert in "[0-9;,\" \n#é-]{0,3}",
    ) {
        let mut text = String::from("parity 3;\nstart 0;\n0 2 0 1,2 \"a\";\n1 3 1 0;\n2 0 1 2,3;\n3 1 0 3,0 \"b;\";\n");
        let at = at.index(text.len() - length);
        text.replace_range(at..at + length, &insert);
        match ParityGame::read("f", text.as_bytes()) {
            Ok(game) => prop_assert!(game.solve(Implementation::Fast).is_ok()),
            Err(error) => prop_assert!(error.to_string().starts_with("f, line ")),
        }
    }

    #[test]
    fn any_number_that_is_read_can_be_read_again(text in "[-+0-9./^eE(é]{0,9}") {
        if let Ok(value) = rational(&text) {
            prop_assert_eq!(rational(&value.to_string()), Ok(value));
        }
    }
}

#[test]
fn numbers_are_read_exactly() {
    for (text, value) in [
        ("1/279936", "1/279936"),
        ("6^-7", "1/279936"),
        ("1/6^7", "1/279936"),
        ("0.001", "1/1000"),
        ("1e-9", "1/1000000000"),
        ("2.5E1", "25"),
        ("-2^2", "-4"),
        (".5", "1/2"),
    ] {
        assert_eq!(rational(text).unwrap().to_string(), value);
    }
    for text in [
        "",
        "x",
        "1/0",
        "0^-1",
        "1e999999999999999999999",
        "2^99999",
        "0,5",
        "1_0",
        "2^0.5",
        "--1",
        "1/2/3",
    ] {
        assert!(rational(text).is_err(), "{text}");
    }
    assert!(integer("1/2").is_err() && integer("-1").is_err());
    assert_eq!(short(&rational("-2/3^90").unwrap()), "≈-2.291485275e-43");
}

#[test]
fn a_bad_game_gets_its_cause_and_line() {
    let cases = [
        ("0 1 0 0;\n0 2 1 0;", "line 2: id 0 is repeated from line 1"),
        ("0 1 0 0;\n1 2 1;", "line 2: node 1 has no successor"),
        ("0 1 0 7;\n1 2 1 0;", "line 1: node 0 has the successor 7, which is not a node"),
        ("0 1 2 0;", "line 1: node 0 has owner 2"),
        ("0 -1 0 0;", "line 1: expected a priority"),
        ("0 1 0 0 \"x;\n", "line 1: the name of node 0 has no closing quote"),
        ("0 1 0 0", "line 1: expected `;`, but the file ends"),
        ("start 4;\n0 1 0 0;", "line 1: the start 4 is not a node"),
        ("0 99999999999999999999 0 0;", "line 1: a priority is above the limit"),
        ("", "line 1: the game has no nodes"),
    ];
    for (text, message) in cases {
        let error = ParityGame::read("f", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    for header in ["", "parity 1;", "parity 2;", "parity 99999999999999999999999;"] {
        assert!(ParityGame::read("f", format!("{header}\n1 0 0 0;\n0 0 1 1;").as_bytes()).is_ok());
    }
}

#[test]
fn a_bad_edge_list_gets_its_cause_and_line() {
    assert!(
        read_edges(b"e1^1\nf2^1", 3).unwrap_err().starts_with("f, line 2: \"f2^1\" is not an edge")
    );
    assert!(
        read_edges(b"e1^1\n\nb3^1", 3)
            .unwrap_err()
            .starts_with("f, line 3: there is no edge b3^1 for n = 3")
    );
    assert!(
        read_edges(b"{\"step\":\"5\",\"switch\":\"e2^1\"}", 3)
            .unwrap_err()
            .contains("step 1 is due")
    );
    let ordering = |text: &str| {
        EdgeList::read("f", text.as_bytes())
            .unwrap()
            .ordering(&Graph::new(3))
            .unwrap_err()
            .to_string()
    };
    assert!(ordering("e1^1\ne1^1").contains("line 2: e1^1 is repeated from line 1"));
    assert!(ordering(&Graph::new(3).edges[1..].iter().join(" ")).contains("missing a2^0"));
}

#[test]
fn the_limits_on_edges_and_on_the_size_of_numbers_hold() {
    let game = format!("0 0 0 {}0;", "0,".repeat(10_000_000));
    let error = ParityGame::read("f", game.as_bytes()).err().unwrap();
    assert!(error.to_string().contains("more than 10000000 edges"));
    let (mut budget, long) =
        (super::budget::Budget::default(), "2^16000".parse::<crate::number::Stored>().unwrap());
    let error = (0..40_000).find_map(|_| budget.keep(long.clone()).err()).unwrap();
    assert!(error.to_string().contains("limit of 64 MiB"));
}

#[test]
fn an_archive_or_a_damaged_packing_is_named() {
    let tar = [&[b'a'; 257][..], b"ustar\0"].concat();
    for (bytes, message) in [
        (&tar[..], "tar archive"),
        (b"\xfd7zXZ\0", "with xz"),
        (b"BZh91AY", "bzip2 data is damaged"),
    ] {
        assert!(super::text::decode(bytes).unwrap_err().to_string().contains(message), "{message}");
    }
}
