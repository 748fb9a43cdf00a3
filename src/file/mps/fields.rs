//! Splits a line of MPS into its fields and its comment.

use crate::error::{Result, invalid};

/// Where the fields of the fixed form lie, counting from 0.
const FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
/// More words than any line may have.
const TOO_MANY: usize = 8;

/// The fields of a line in the fixed form that are not blank.
pub fn fixed<'a>(line: &'a str, is_name: &dyn Fn(&str) -> bool) -> Result<Vec<&'a str>> {
    let part =
        |from: usize, to: usize| line.get(from.min(line.len())..to.min(line.len())).map(str::trim);
    let (mut fields, mut end) = (Vec::new(), 0);
    for (index, (from, to)) in FIELDS.into_iter().enumerate() {
        let field = part(from, to).filter(|_| part(end, from) == Some(""));
        match field.ok_or_else(|| invalid!("a field crosses column {from}"))? {
            field if field.starts_with('$') && [2, 4].contains(&index) && !is_name(field) => {
                return Ok(fields);
            }
            "" => {}
            field => fields.push(field),
        }
        end = to;
    }
    // Columns from 73 on held the number of the punched card.
    part(end, 72)
        .filter(|it| it.is_empty())
        .map(|_| fields)
        .ok_or_else(|| invalid!("a field crosses column {end}"))
}

/// The words of a line in the free form, and whether a comment with `#` follows them.
///
/// The format lets a comment begin with `$` from the third word on. Neither mark begins one if
/// `is_name` accepts its word after those before it.
pub fn free<'a>(line: &'a str, is_name: &dyn Fn(&[&str], &str) -> bool) -> (Vec<&'a str>, bool) {
    let mut words = Vec::new();
    for word in line.split_whitespace().take(TOO_MANY) {
        let is_mark = word == "#" && !words.is_empty() || word.starts_with('$') && words.len() >= 2;
        if is_mark && !is_name(&words, word) {
            return (words, word == "#");
        }
        words.push(word);
    }
    (words, false)
}

/// Whether the field for the name of a column is blank in the fixed form.
pub fn has_blank_name(line: &str) -> bool {
    line.get(..FIELDS[1].1).is_some_and(|start| start.bytes().all(|byte| byte == b' '))
}
