//! The families that come with the program.

use crate::spec::family::paper;
use crate::spec::notation::family::Family;

macro_rules! files {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../examples/families/", $name, ".toml")))),*]
    };
}

/// All but the paper's, which is defined in `spec/`. The first line of each says what it is.
const FILES: [(&str, &str); 14] = files!(
    "four",
    "ladder",
    "fibonacci",
    "alternating",
    "equal-priorities",
    "late-change",
    "popcount",
    "melekopoglou-condon",
    "disser-mosis",
    "klee-minty",
    "friedmann",
    "switchallexp",
    "zadeh",
    "recency"
);

impl Family {
    /// The name and the file of each family that comes with the program, the paper's first.
    pub fn shipped_files() -> impl Iterator<Item = (String, String)> {
        let paper = paper();
        let file = format!("# G_n and M_n of Avis and Friedmann.\n{}", paper.to_toml());
        [(paper.name, file)].into_iter().chain(FILES.map(|(name, file)| (name.into(), file.into())))
    }

    /// The family that comes with the program under this name, such as `paper` or `four`.
    pub fn shipped(name: &str) -> Option<Self> {
        match FILES.iter().find(|it| it.0 == name) {
            Some((_, file)) => Self::read(name, file.as_bytes()).ok(),
            None => Some(paper()).filter(|paper| paper.name == name),
        }
    }

    /// Whether it is the paper's family, under whatever name.
    pub(crate) fn is_papers(&self) -> bool {
        *self == Self { name: self.name.clone(), ..paper() }
    }
}
