//! Matches the lists of rewards with the names in the header.

use super::exporter::Exporter;
use super::header::Header;
use crate::error::{Result, invalid};
use crate::file::remarks::Remarks;

/// The first list of rewards that has some length.
#[derive(Clone, Copy)]
struct Sample {
    length: usize,
    line: u32,
}

/// The longest and the shortest list so far. An empty one is as good as none.
#[derive(Default)]
pub struct RewardLists {
    longest: Option<Sample>,
    shortest: Option<Sample>,
}

impl RewardLists {
    pub fn meet(&mut self, length: usize, line: u32) {
        let sample = (length > 0).then_some(Sample { length, line });
        self.longest = self.longest.filter(|it| it.length >= length).or(sample);
        self.shortest = self.shortest.filter(|it| it.length <= length || length == 0).or(sample);
    }

    /// The name of each reward. At most one is empty.
    pub fn names(
        &self,
        header: &Header,
        exporter: Option<Exporter>,
        remarks: &mut Remarks,
    ) -> Result<Vec<String>> {
        let Sample { length, line } = self.longest.unwrap_or(Sample { length: 0, line: 0 });
        // Writers leave no list short, so among lists of several lengths a long one is a slip.
        let shortest = self.shortest.map_or(0, |it| it.length);
        let names = header.reward_names(shortest, exporter);
        let unnamed = names.iter().filter(|name| name.is_empty()).count();
        remarks.line = line;
        if length > names.len() {
            return Err(invalid!(
                "this list of rewards has length {length}, but @reward_models names {}",
                names.len()
            ));
        } else if unnamed > 1 {
            remarks.add("several rewards have no name, so each is called by its place, as in [0]");
        } else if exporter.is_none() && length > 1 && names.last() == Some(&"") {
            // It could also be a stray space, and a decimal with a comma.
            remarks.add(
                "the last number of this list is read as a reward without a name, as a space \
                 follows the names",
            );
        }
        if let Some(short) = self.shortest.filter(|it| it.length < names.len()) {
            remarks.line = short.line;
            remarks.add(format_args!(
                "this list has {} of the {} rewards; the others are 0 in such a list, as in Storm",
                short.length,
                names.len()
            ));
        }
        let spell = |(place, name): (usize, &str)| match name {
            "" if unnamed > 1 => format!("[{place}]"),
            _ => name.into(),
        };
        Ok(names.into_iter().enumerate().map(spell).collect())
    }
}
