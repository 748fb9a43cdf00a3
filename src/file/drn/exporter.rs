//! The programs that sign the DRN files that they write.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exporter {
    Storm,
    Prism,
}

impl Exporter {
    /// The one whose signature `comment` is.
    pub fn signed(comment: &str) -> Option<Self> {
        let comment = comment.trim_start_matches(['/', ' ', '\t']).to_ascii_lowercase();
        match comment.strip_prefix("exported by ")?.split_whitespace().next()? {
            "storm" => Some(Self::Storm),
            "prism" => Some(Self::Prism),
            _ => None,
        }
    }

    /// How to get a file whose numbers are not rounded.
    pub fn advice(exporter: Option<Self>) -> &'static str {
        match exporter {
            Some(Self::Prism) => "for exact ones, export with PRISM's `-exact`",
            _ => {
                "for exact ones, export with Storm's `--exact`, or from a model built with \
                 stormpy's `Rational`"
            }
        }
    }
}
