//! Turns the bytes of an input file into text.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::packing::Unpacked;
use crate::error::{Error, Result, invalid};

/// The largest input, after unpacking.
pub const MAX_BYTES: u64 = 256 << 20;

/// This many bytes are decoded at a time.
const BLOCK: u64 = 1 << 14;

/// The error for an input of more than `limit` bytes.
pub fn too_large(limit: u64) -> Error {
    invalid!("it is larger than the limit of {} MiB", limit >> 20)
}

/// Reads all of `source`, which has about `expected` bytes and may have `limit`.
pub fn read_limited(source: impl Read, expected: u64, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if expected > limit {
        return Err(too_large(limit));
    }
    bytes
        .try_reserve_exact(expected as usize)
        .map_err(|_| invalid!("there is not enough memory for it"))?;
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| invalid!("cannot read it: {error}"))?;
    if bytes.len() as u64 > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

/// The whole text of a file, as [`Decoding`] gives it, or in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String> {
    decode_up_to(bytes, MAX_BYTES)
}

/// The same for a kind of file with a lower limit.
pub fn decode_up_to(bytes: &[u8], limit: u64) -> Result<String> {
    // It is unpacked twice, first only to measure, so that a file past the limit takes no memory.
    let (file, head) = Unpacked::open(bytes)?;
    let size = head.len() as u64 + file.measure(limit)?;
    if size.max(bytes.len() as u64) > limit {
        return Err(too_large(limit));
    }
    let mut text = String::new();
    text.try_reserve_exact(size as usize)
        .map_err(|_| invalid!("there is not enough memory for it"))?;
    let mut source = Decoding::open(bytes)?;
    while source.append_to(&mut text)? {}
    // An editor may have saved the file as UTF-8 and kept the declaration, so UTF-8 comes first.
    if let Some(encoding) = declared_encoding(&text)
        && text.contains(char::REPLACEMENT_CHARACTER)
    {
        text.clear();
        source = Decoding { decoder: encoding.new_decoder(), ..Decoding::open(bytes)? };
        while source.append_to(&mut text)? {}
    }
    Ok(text)
}

/// The encoding that CPLEX declares in a comment at the top of an LP or MPS file.
fn declared_encoding(text: &str) -> Option<&'static Encoding> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut comments = lines.map_while(|line| line.strip_prefix(['\\', '*']));
    let label = comments.find_map(|comment| comment.trim_start().strip_prefix("ENCODING="))?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// Unpacks a file, decodes UTF-8 or UTF-16, and makes every line end in `\n`.
///
/// All that the formats give meaning to is ASCII. So bytes of a legacy code page are harmless in
/// a comment, and anywhere else they become U+FFFD, which the parsers refuse.
pub struct Decoding<'a> {
    file: Unpacked<'a>,
    /// The first bytes, until they are decoded.
    head: Option<Vec<u8>>,
    decoder: encoding_rs::Decoder,
    follows_return: bool,
    /// Whether the last block ended in Ctrl-Z, with which DOS ends a file.
    follows_stop: bool,
}

impl<'a> Decoding<'a> {
    pub fn open(source: impl Read + 'a) -> Result<Self> {
        let (file, head) = Unpacked::open(source)?;
        // A byte-order mark overrides this.
        let encoding = match head[..] {
            [1..=255, 0, ..] => UTF_16LE,
            [0, 1..=255, ..] => UTF_16BE,
            _ => UTF_8,
        };
        Ok(Self {
            file,
            head: Some(head),
            decoder: encoding.new_decoder(),
            follows_return: false,
            follows_stop: false,
        })
    }

    /// Adds the next block to `text`, and says whether the file goes on.
    pub fn append_to(&mut self, text: &mut String) -> Result<bool> {
        let bytes = self.head.take().map_or_else(|| self.file.next_bytes(BLOCK), Ok)?;
        let mut block =
            String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        // That capacity is enough for all of the bytes.
        _ = self.decoder.decode_to_string(&bytes, &mut block, bytes.is_empty());
        if block.contains('\0') {
            return Err(invalid!("it is not text in UTF-8 or UTF-16"));
        }
        // Files joined end to end have marks inside.
        if block.contains('\u{feff}') {
            block.retain(|c| c != '\u{feff}');
        }
        let content = block.trim_end_matches('\u{1a}');
        if !content.is_empty() {
            text.extend(std::mem::take(&mut self.follows_stop).then_some('\u{1a}'));
            let follows_return =
                std::mem::replace(&mut self.follows_return, content.ends_with('\r'));
            match content.strip_prefix('\n').filter(|_| follows_return).unwrap_or(content) {
                lines if lines.contains('\r') => {
                    text.push_str(&lines.replace("\r\n", "\n").replace('\r', "\n"))
                }
                lines => text.push_str(lines),
            }
        }
        self.follows_stop |= content.len() < block.len();
        Ok(!bytes.is_empty())
    }
}

/// UTF-8 `bytes` with `\u001b` and the like in place of each character that would command a
/// terminal. That spelling also means the same within a string of JSON.
pub fn escaped(bytes: &[u8]) -> Cow<'_, [u8]> {
    let is_command = |c: char| c.is_control() && c != '\n' && c != '\t';
    // U+0080 to U+009F begin with this byte.
    let may_be_command = |&byte: &u8| byte == 0xc2 || byte.is_ascii() && is_command(byte.into());
    if !bytes.iter().any(may_be_command) {
        return bytes.into();
    }
    let mut shown = Vec::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            let text = if is_command(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
            shown.extend(text.bytes());
        }
        shown.extend(chunk.invalid());
    }
    shown.into()
}
