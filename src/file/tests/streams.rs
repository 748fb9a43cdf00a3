//! Lists with awkward names, and files that are read a block at a time.

use std::io::{self, Read, Write};

use itertools::Itertools;

use crate::List;
use crate::error::{Result, invalid};
use crate::file::list::ListReader;
use crate::file::text::{decode, escaped};

const NAMES: [&str; 12] =
    ["x", "x'", "x[1]", "x[1,2]", "y(a;b)", "x#1", "#2", "%3", "x y", "y", "\"x\"", "z[[0]]"];

fn known(name: &str) -> Result<usize> {
    NAMES.iter().position(|it| *it == name).ok_or_else(|| invalid!("{name} is unknown"))
}

#[test]
fn a_list_may_name_anything() {
    let items = |text: &str| {
        List::read("f", text.as_bytes())?
            .items(&known)
            .map(|it| it.iter().map(|it| it.0).collect_vec())
    };
    let column =
        NAMES.iter().zip(1..).map(|(name, k)| format!("{}\t{k}\n", name.replace('"', "`")));
    for text in [
        serde_json::to_string(&NAMES).unwrap(),
        serde_json::to_string_pretty(&NAMES).unwrap(),
        NAMES.join("\n"),
    ] {
        assert_eq!(items(&text), Ok((0..12).collect()), "{text}");
    }
    assert_eq!(items(&column.take(8).join("")), Ok((0..8).collect()));
    assert_eq!(items("['x', \"x'\", 'x[1,2]', 'x y', 'x[1]'] # all"), Ok(vec![0, 1, 3, 8, 2]));
    assert_eq!(items("[x[1],x[1,2] y(a;b); x#1, z[[0]]]"), Ok(vec![2, 3, 4, 5, 11]));
    assert!(items("x\nx[2]").unwrap_err().to_string().starts_with("f, line 2: x[2"));
}

/// A source that must not be read.
struct Trap;

impl Read for Trap {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("too far"))
    }
}

#[test]
fn a_stream_is_read_across_its_blocks_and_no_further_than_asked() {
    let pad = " ".repeat(1000);
    let step = format!("{{\"switch\": \"y\", \"pad\": \"{pad}\"}}");
    for (top, unit, end, last_line) in [
        (String::new(), format!("y{pad}"), "x", 1),
        (format!("# {}\n", "x ".repeat(400_000)), format!("y{pad}\r\n"), "x", 1002),
        (String::new(), step.clone(), "{\"switch\": \"x\"}", 1),
        ("[\n".into(), step + ",\n", "{\n\"switch\": \"x\"}]", 1003),
    ] {
        let text = [&top, &unit.repeat(1000), end].concat();
        let items = ListReader::open("f", None, text.as_bytes())
            .unwrap()
            .next_items(usize::MAX, &known)
            .unwrap();
        assert_eq!((items.len(), items[999].0, items[1000]), (1001, 9, (0, last_line)));
        let start =
            ListReader::open("f", None, text.as_bytes().chain(Trap)).unwrap().next_items(2, &known);
        assert_eq!(start.unwrap()[1].0, 9);
    }
    let long = format!("{{\"pad\": \"{}\", \"switch\": \"y\"}}", pad.repeat(700));
    assert_eq!(
        ListReader::open("f", None, long.as_bytes()).unwrap().next_items(9, &known),
        Ok(vec![(9, 1)])
    );
    let cut =
        ListReader::open("f", None, &b"[{\"switch\": \"y\"}\n"[..]).unwrap().next_items(9, &known);
    assert!(cut.unwrap_err().to_string().contains("line 2: this is no JSON array"));
}

#[test]
fn a_block_may_end_within_a_character_or_a_line_break() {
    for shift in 0..4 {
        let text = " ".repeat(shift) + &"é\r\n".repeat(5000) + "\u{1a}";
        assert_eq!(decode(text.as_bytes()), Ok(" ".repeat(shift) + &"é\n".repeat(5000)));
    }
}

#[test]
fn padding_may_follow_packed_data_but_nothing_else() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    gzip.write_all(b"ab").and(bzip2.write_all(b"ab")).unwrap();
    for packed in [gzip.finish().unwrap(), bzip2.finish().unwrap()] {
        let followed =
            |rest: &[u8]| decode(&[&packed, rest].concat()).unwrap_or_else(|it| it.to_string());
        assert_eq!(
            [followed(&[0; 9000]), followed(b"\r\n"), followed(&packed)],
            ["ab", "ab", "abab"]
        );
        assert!(followed(b"\0more").ends_with("something else follows it"));
        assert!(followed(&packed[..packed.len() - 3]).contains("cut short"));
    }
}

#[test]
fn characters_that_command_a_terminal_are_escaped() {
    assert_eq!(
        &*escaped("a\u{1b}[2J\u{9b}\u{7f}\r±\t\n".as_bytes()),
        "a\\u001b[2J\\u009b\\u007f\\u000d±\t\n".as_bytes()
    );
}
