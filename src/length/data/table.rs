//! A family as the checker reads it, and as `Statement.v` states it.

use itertools::Itertools;

use crate::spec::notation::Name;
use crate::spec::notation::family::{Choice, Direction, Family, Letter, OrderedRule, Owner, Row};
use crate::spec::notation::level::{Anchor, Level};

/// As a layer c, i + c or n + c. As a priority c, Ki + c or Kn + c, where K is the slope.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Affine {
    Const(i64),
    IPlus(i64),
    NPlus(i64),
}

/// `name`: the number of a letter, and a layer.
pub type LocalName = (usize, Affine);

/// `span`: layer 0 alone, or the layers from `first` to n − `gap`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableSpan {
    Single,
    Layers { first: u16, gap: u16 },
}

/// Where the edges of a letter lead. Player 1's are dropped where they name no node.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Targets {
    Ends,
    Player0(LocalName, LocalName),
    Player1(Vec<LocalName>),
}

/// How a play goes on from one node. The first edge of a fork is the rare one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Moves<A> {
    Sink,
    Go(A),
    Pick(A, A),
    Fork(Vec<A>),
}

/// `row`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TableRow {
    pub span: TableSpan,
    pub priority: Affine,
    pub targets: Targets,
}

/// `choice`: edge 0 or 1 at all nodes of a letter, or only at that in one layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TableChoice {
    pub letter: usize,
    pub layer: Option<Affine>,
    pub label: bool,
}

/// `sweep`. It goes through the layers 0 to n.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TableSweep {
    pub upwards: bool,
    pub choices: Vec<TableChoice>,
}

/// `family`. Letters have the numbers that they have in the [`Family`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FamilyTable {
    pub least_n: i64,
    pub rule: OrderedRule,
    pub sweeps: Vec<TableSweep>,
    pub starts: Vec<TableChoice>,
    pub slope: i64,
    pub rows: Vec<TableRow>,
    pub aliases: Vec<(LocalName, LocalName)>,
    pub sink_priority: i64,
    /// It is 0 for a family that is no MDP.
    pub rewards_from: i64,
}

impl FamilyTable {
    /// The table of `family`, or why it has none. Nothing trusts this translation: the table is
    /// compared with the engines' instances.
    pub fn of(family: &Family) -> Result<Self, String> {
        let slopes = family
            .rows
            .iter()
            .map(|row| i64::from(row.priority.per_i).max(row.priority.per_n.into()));
        let slope = slopes.max().unwrap_or(0);
        let rows: Vec<TableRow> =
            family.letters().map(|letter| row(family.row(letter), letter, slope)).try_collect()?;
        let sink = rows.iter().find(|row| row.targets == Targets::Ends).map(|row| row.priority);
        let Some(Affine::Const(sink_priority)) = sink else {
            return Err("The family has no sink with a fixed priority.".into());
        };
        let sweeps = family.order.iter().flat_map(|sweep| {
            let choices = sweep.edges.iter().map(choice);
            match sweep.direction {
                Some(way) => vec![(way == Direction::Up, choices.collect_vec())],
                None => choices.map(|only| (true, vec![only])).collect(),
            }
        });
        let sweeps = sweeps.filter(|(_, choices)| !choices.is_empty());
        Ok(Self {
            least_n: family.least_n.try_into().map_err(|_| "The least n is too large.")?,
            rule: family.rule.ordered().ok_or("A certificate cannot state this rule.")?,
            sweeps: sweeps.map(|(upwards, choices)| TableSweep { upwards, choices }).collect(),
            starts: family.start.iter().map(choice).collect(),
            slope,
            rows,
            aliases: family.aliases.iter().map(|it| (name(it.name), name(it.node))).collect(),
            sink_priority,
            rewards_from: family.rewards_from.unwrap_or(0).into(),
        })
    }
}

fn row(row: &Row, letter: Letter, slope: i64) -> Result<TableRow, String> {
    let unfit = |what: &str| format!("A certificate cannot state the {what} of {}.", row.name);
    let span = match row.layers.map(|span| (level(span.first), level(span.last))) {
        None => TableSpan::Single,
        Some((Affine::Const(first), Affine::NPlus(last))) => {
            let small = |number: i64| u16::try_from(number).map_err(|_| unfit("layers"));
            TableSpan::Layers { first: small(first)?, gap: small(last.saturating_neg())? }
        }
        Some(_) => return Err(unfit("layers")),
    };
    let constant = row.priority.constant.into();
    let priority = match (i64::from(row.priority.per_i), i64::from(row.priority.per_n)) {
        (0, 0) => Affine::Const(constant),
        (per_i, 0) if per_i == slope && span == TableSpan::Single => Affine::Const(constant),
        (per_i, 0) if per_i == slope => Affine::IPlus(constant),
        (0, per_n) if per_n == slope => Affine::NPlus(constant),
        _ => return Err(unfit("priority")),
    };
    let names = row.successors.iter().map(|successor| name(successor.name)).collect_vec();
    let targets = match (row.owner, &names[..]) {
        (Owner::Zero, &[w0, w1]) => Targets::Player0(w0, w1),
        (Owner::Zero, _) => return Err(unfit("edges")),
        (Owner::One, &[only]) if only == (letter.0, Affine::Const(0)) && row.layers.is_none() => {
            Targets::Ends
        }
        (Owner::One, _) => Targets::Player1(names),
    };
    Ok(TableRow { span, priority, targets })
}

fn level(level: Level) -> Affine {
    let offset = level.offset as i64;
    match level.anchor {
        Anchor::Zero => Affine::Const(offset),
        Anchor::I => Affine::IPlus(offset),
        Anchor::N => Affine::NPlus(offset),
    }
}

fn name(name: Name<Letter>) -> LocalName {
    (name.letter.0, level(name.level))
}

fn choice(choice: &Choice) -> TableChoice {
    TableChoice {
        letter: choice.letter.0,
        layer: choice.layer.map(level),
        label: choice.label == 1,
    }
}
