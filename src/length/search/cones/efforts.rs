//! How hard the search tries. It goes through one fixed list, from the cheapest effort on.

/// How closely the cones follow the words.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// Whether the layers above a cut tell only of differences of values, which saves a dimension.
    pub relative: bool,
    /// The exact rounds on a cycle, before anything is guessed.
    pub rounds: u8,
    /// The greatest denominator in a guess.
    pub height: u8,
}

/// Efforts that work on the same pattern.
pub struct Stage {
    /// So many more layers are told apart at each end. This tells the others, say, that 2^i > 7.
    pub more_end_layers: u16,
    pub efforts: &'static [Effort],
}

const fn relative(rounds: u8, height: u8) -> Effort {
    Effort { relative: true, rounds, height }
}

const fn absolute(rounds: u8, height: u8) -> Effort {
    Effort { relative: false, rounds, height }
}

/// Every family gets the same list.
pub const STAGES: [Stage; 4] = [
    Stage { more_end_layers: 0, efforts: &[relative(2, 1), absolute(2, 1), relative(4, 2)] },
    Stage { more_end_layers: 2, efforts: &[relative(3, 2), absolute(4, 2)] },
    Stage { more_end_layers: 4, efforts: &[relative(6, 4), absolute(7, 4)] },
    Stage { more_end_layers: 6, efforts: &[relative(10, 8)] },
];
