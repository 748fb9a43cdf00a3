//! Unpacks gzip, bzip2 and tar as their own programs do, and names the packings that are not read.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::archive::{OnlyFile, is_archive};
use crate::error::{Error, Result, invalid};

/// How other packed files begin, what they are, and what unpacks them.
const OTHER_PACKINGS: [(&[u8], &str, &str); 8] = [
    (b"\xfd7zXZ\0", "xz", "xz -d"),
    (b"\x5d\0\0", "lzma", "xz -d"),
    (b"\x28\xb5\x2f\xfd", "zstd", "zstd -d"),
    (b"\x04\x22\x4d\x18", "lz4", "lz4 -d"),
    (b"\x1f\x9d", "compress (.Z)", "gzip -d"),
    (b"LZIP\x01", "lzip", "lzip -d"),
    (b"7z\xbc\xaf\x27\x1c", "7z", "7z x"),
    (b"PK\x03\x04", "zip", "unzip, or save a spreadsheet as CSV"),
];
/// This many bytes tell what a file is.
const HEAD: u64 = 512;

/// The bytes of a file, after unpacking if it is packed.
pub struct Unpacked<'a> {
    source: Box<dyn Read + 'a>,
    packing: Option<&'static str>,
}

impl<'a> Unpacked<'a> {
    /// Also returns the first bytes, which are not read again.
    pub fn open(source: impl Read + 'a) -> Result<(Self, Vec<u8>)> {
        let mut file = Self { source: Box::new(source), packing: None };
        let mut head = file.next_bytes(HEAD)?;
        if let Some(packing) = packing(&head) {
            let packed = BufReader::new(Cursor::new(head).chain(file.source));
            file = Self {
                source: Box::new(PackedParts(Some(PackedPart::new(packing, packed)))),
                packing: Some(packing),
            };
            head = file.next_bytes(HEAD)?;
        }
        if is_archive(&head) {
            let only = OnlyFile::open(Cursor::new(head).chain(file.source));
            file.source = Box::new(only.map_err(|error| failed(file.packing, error))?);
            head = file.next_bytes(HEAD)?;
        }
        if let Some((_, packing, tool)) = OTHER_PACKINGS.iter().find(|it| head.starts_with(it.0)) {
            Err(invalid!(
                "it is packed with {packing}, and only gzip and bzip2 are read; unpack it with {tool}"
            ))
        } else if let Some(inner) = packing(&head) {
            Err(invalid!("it is packed twice, the first time with {inner}; unpack it once"))
        } else if is_archive(&head) {
            Err(invalid!("it is a tar archive within another; take the file out of them"))
        } else {
            Ok((file, head))
        }
    }

    /// The next `count` bytes, or all that are left.
    pub fn next_bytes(&mut self, count: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(count as usize);
        self.source
            .by_ref()
            .take(count)
            .read_to_end(&mut bytes)
            .map_err(|error| failed(self.packing, error))?;
        Ok(bytes)
    }

    /// Reads up to `limit` bytes, only to count them.
    pub fn measure(mut self, limit: u64) -> Result<u64> {
        io::copy(&mut self.source.by_ref().take(limit), &mut io::sink())
            .map_err(|error| failed(self.packing, error))
    }
}

fn failed(packing: Option<&str>, error: io::Error) -> Error {
    match (error.downcast::<Error>(), packing) {
        (Ok(of_archive), _) => of_archive,
        (Err(error), Some(packing)) => {
            invalid!("its {packing} data is damaged or cut short: {error}")
        }
        (Err(error), None) => invalid!("cannot read it: {error}"),
    }
}

fn packing(head: &[u8]) -> Option<&'static str> {
    match head {
        [0x1f, 0x8b, ..] => Some("gzip"),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => Some("bzip2"),
        _ => None,
    }
}

/// One of the packed files that were joined end to end.
enum PackedPart<R> {
    Gzip(GzDecoder<R>),
    Bzip2(BzDecoder<R>),
}

impl<R: BufRead> PackedPart<R> {
    fn new(packing: &str, source: R) -> Self {
        if packing == "gzip" {
            Self::Gzip(GzDecoder::new(source))
        } else {
            Self::Bzip2(BzDecoder::new(source))
        }
    }

    /// The part after this one. Tapes and editors put zeros and line breaks after a part.
    fn next(self) -> io::Result<Option<Self>> {
        let (mut rest, packing, mark) = match self {
            Self::Gzip(part) => (part.into_inner(), "gzip", 0x1f),
            Self::Bzip2(part) => (part.into_inner(), "bzip2", b'B'),
        };
        loop {
            match rest.fill_buf()?.first().copied() {
                None => return Ok(None),
                Some(0 | 0x1a | b'\t'..=b'\r' | b' ') => rest.consume(1),
                Some(byte) if byte == mark => return Ok(Some(Self::new(packing, rest))),
                Some(_) => return Err(io::Error::other("something else follows it")),
            }
        }
    }
}

struct PackedParts<R>(Option<PackedPart<R>>);

impl<R: BufRead> Read for PackedParts<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = match &mut self.0 {
                Some(PackedPart::Gzip(part)) => part.read(buffer)?,
                Some(PackedPart::Bzip2(part)) => part.read(buffer)?,
                None => return Ok(0),
            };
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.0 = self.0.take().map_or(Ok(None), PackedPart::next)?;
        }
    }
}
