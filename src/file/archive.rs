//! The one file in a tar archive, which is how Storm packs an export.

use std::io::{self, Read};

use tar::{EntryType, Header};

use crate::error::invalid;

const BLOCK: u64 = 512;
/// The most bytes of an archive besides its file: headers, attributes and padding.
const MOST_WRAPPING: u64 = 1 << 24;

/// Whether a file that begins with `head` is a tar archive.
pub fn is_archive(head: &[u8]) -> bool {
    head.get(257..262) == Some(b"ustar") && head.contains(&0)
}

/// Reads that file as a stream, and at its end fails if the archive holds another.
pub struct OnlyFile<R> {
    archive: R,
    /// The bytes of the file that are still to come, and the padding after them.
    left: u64,
    padding: u64,
    /// The bytes that may still be skipped.
    allowance: u64,
}

impl<R: Read> OnlyFile<R> {
    pub fn open(archive: R) -> io::Result<Self> {
        let mut file = Self { archive, left: 0, padding: 0, allowance: MOST_WRAPPING };
        file.left = file.next_file()?.ok_or_else(|| fault("holds no file"))?;
        file.padding = padding(file.left);
        Ok(file)
    }

    /// Goes to the content of the next file, and gives its size. It reads on to the very end,
    /// where a packing has its checksum.
    fn next_file(&mut self) -> io::Result<Option<u64>> {
        loop {
            let mut block = Vec::new();
            self.spend(BLOCK)?;
            self.archive.by_ref().take(BLOCK).read_to_end(&mut block)?;
            if block.is_empty() {
                return Ok(None);
            } else if block.iter().all(|&byte| byte == 0) {
                continue;
            }
            let header = checked_header(&block).ok_or_else(damaged)?;
            let size = header.entry_size().map_err(|_| damaged())?;
            // The tar of macOS keeps the attributes of a file in another, whose name begins so.
            let path = header.path_bytes();
            let is_attributes =
                path.rsplit(|&byte| byte == b'/').next().is_some_and(|it| it.starts_with(b"._"));
            match header.entry_type() {
                EntryType::Regular | EntryType::Continuous if !is_attributes => {
                    return Ok(Some(size));
                }
                EntryType::GNUSparse => return Err(fault("holds a sparse file; take that out")),
                _ => self.skip(size.saturating_add(padding(size)))?,
            }
        }
    }

    fn spend(&mut self, count: u64) -> io::Result<()> {
        let rest = self.allowance.checked_sub(count);
        self.allowance = rest.ok_or_else(|| fault("holds too much besides a file"))?;
        Ok(())
    }

    fn skip(&mut self, count: u64) -> io::Result<()> {
        self.spend(count)?;
        let skipped = io::copy(&mut self.archive.by_ref().take(count), &mut io::sink())?;
        if skipped == count { Ok(()) } else { Err(damaged()) }
    }
}

impl<R: Read> Read for OnlyFile<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        } else if self.left == 0 {
            let padding = std::mem::take(&mut self.padding);
            self.skip(padding)?;
            return match self.next_file()? {
                Some(_) => Err(fault("holds several files; take out the one that you mean")),
                None => Ok(0),
            };
        }
        let count = self.archive.by_ref().take(self.left).read(buffer)?;
        self.left -= count as u64;
        if count == 0 { Err(damaged()) } else { Ok(count) }
    }
}

fn padding(size: u64) -> u64 {
    size.wrapping_neg() % BLOCK
}

/// The header in `block`, if that is whole and has the right checksum.
fn checked_header(block: &[u8]) -> Option<&Header> {
    let header = (block.len() as u64 == BLOCK).then(|| Header::from_byte_slice(block))?;
    let mut summed = header.clone();
    summed.set_cksum();
    (header.cksum().ok()? == summed.cksum().ok()?).then_some(header)
}

fn damaged() -> io::Error {
    fault("is damaged or cut short")
}

fn fault(cause: &str) -> io::Error {
    io::Error::other(invalid!("it is a tar archive that {cause}"))
}
