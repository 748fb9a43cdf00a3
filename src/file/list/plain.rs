//! Lines that have nothing but names, with the quotes and brackets that scripts put round them.

use itertools::iproduct;

use crate::error::Result;

/// A name with a separator in it is looked for this far.
const LONGEST_NAME: usize = 1024;

/// What reads one name.
pub type Parse<'a, T> = &'a dyn Fn(&str) -> Result<T>;

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Reads a line that has nothing but items, and says whether it ends in a comment.
///
/// A name may have any character, so a mark is taken off only if no name has it there.
pub fn line<T>(line: &str, parse: Parse<T>, mut keep: impl FnMut(T)) -> Result<bool> {
    let mut rest = line.trim();
    if let Ok(item) = parse(rest) {
        keep(item);
        return Ok(false);
    }
    loop {
        rest = rest.trim_start_matches(is_separator);
        if rest.is_empty() {
            return Ok(false);
        }
        let word = rest.split(is_separator).next().unwrap_or(rest);
        let found = parse(word).ok().map(|item| (item, word)).or_else(|| {
            let mut spans =
                [in_quotes(rest), with_brackets(rest), Some(word)].into_iter().flatten();
            spans.find_map(|span| Some((unwrapped(span, parse)?, span)))
        });
        if let Some((item, span)) = found {
            keep(item);
            rest = &rest[span.len()..];
            continue;
        }
        let (name, has_comment) = word.split_once('#').map_or((word, false), |it| (it.0, true));
        let bare = name.trim_matches(['"', '\'', '[', ']']);
        if !bare.is_empty() {
            keep(unwrapped(name, parse).map_or_else(|| parse(bare), Ok)?);
        }
        if has_comment {
            return Ok(true);
        }
        rest = &rest[word.len()..];
    }
}

/// The start of `text` up to a closing quote, if it begins with an opening one.
fn in_quotes(text: &str) -> Option<&str> {
    let text = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let quote = text.trim_start_matches('[').chars().next().filter(|c| "\"'".contains(*c))?;
    let ends =
        text.match_indices(quote).skip(1).map(|(at, _)| text[at + 1..].trim_start_matches(']'));
    let rest = { ends }.find(|rest| rest.chars().next().is_none_or(is_separator))?;
    Some(&text[..text.len() - rest.len()])
}

/// The start of `text` up to a separator outside the brackets of a name, as in `x[1,2]`.
fn with_brackets(text: &str) -> Option<&str> {
    let text = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let (name, mut depth) = (text.trim_start_matches('['), 0usize);
    let length = name.find(|c| {
        depth =
            (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        depth == 0 && is_separator(c)
    });
    Some(&text[..text.len() - name.len() + length.unwrap_or(name.len())])
}

/// The item that `word` is, with as few as possible of the list's brackets taken off.
fn unwrapped<T>(word: &str, parse: Parse<T>) -> Option<T> {
    let opening = word.bytes().take(3).take_while(|&byte| byte == b'[').count();
    let closing = word.bytes().rev().take(3).take_while(|&byte| byte == b']').count();
    iproduct!(0..=opening, 0..=closing)
        .find_map(|(from, back)| unquoted(&word[from..word.len() - back], parse))
}

/// The item that `word` is, as it stands or without its quotes.
pub fn unquoted<T>(word: &str, parse: Parse<T>) -> Option<T> {
    let inner = ['"', '\'', '`'].into_iter().find_map(|it| word.strip_prefix(it)?.strip_suffix(it));
    // A spreadsheet quotes a whole list, so a name may have one of the two.
    let inner = inner.unwrap_or(word.trim_matches('"'));
    parse(word).ok().or_else(|| (inner != word).then(|| parse(inner).ok())?)
}
