//! A family as a file, which reads back to the same family.

use itertools::Itertools;

use super::VERSION;
use crate::spec::notation::family::{Choice, Direction, Family, Letter, OrderedRule, Owner};
use crate::spec::notation::family::{Priority, Row, Successor, Sweep};
use crate::spec::notation::level::{Level, Name};

impl Family {
    /// The text of its file.
    pub fn to_toml(&self) -> String {
        let rule = match self.rule {
            OrderedRule::Cunningham => "cunningham",
            OrderedRule::Bland => "bland",
        };
        let mut lines = vec![
            format!("version = {VERSION}"),
            format!("least_n = {}", self.least_n),
            format!("rule = \"{rule}\""),
            format!("order = {}", strings(self.order.iter().map(|it| self.spell_sweep(it)))),
            format!("start = {}", strings(self.start.iter().map(|it| self.spell_choice(it)))),
            "\n[nodes]".into(),
        ];
        let rows = self.rows.iter().map(|row| self.spell_row(row)).collect_vec();
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        for row in &rows {
            let cells = row.iter().enumerate().map(|(at, cell)| format!("{cell:0$}", width(at)));
            lines.push(cells.collect::<String>().trim_end().into());
        }
        lines.extend(self.aliases.first().map(|_| "\n[aliases]".into()));
        for alias in &self.aliases {
            let [name, node] = [alias.name, alias.node].map(|it| self.spell_name(it));
            lines.push(format!("\"{name}\" = \"{node}\""));
        }
        lines.extend(self.rewards_from.map(|from| format!("\n[mdp]\nrewards_from = {from}")));
        lines.join("\n") + "\n"
    }

    /// The cells of a row, to be set in columns.
    fn spell_row(&self, row: &Row) -> [String; 5] {
        let to = |to: &Successor| self.spell_name(to.name) + if to.is_optional { "?" } else { "" };
        let owner = match (row.owner, row.successors.len()) {
            (Owner::Zero, _) => "owner = 0, ",
            (Owner::One, 1) => "",
            (Owner::One, _) => "owner = 1, ",
        };
        let priority = match row.priority {
            Priority { per_i: 0, per_n: 0, constant } => constant.to_string(),
            priority => format!("\"{}\"", ascii(priority)),
        };
        let layers = row.layers.map(|it| format!("layers = \"{}\", ", ascii(it)));
        [
            row.name.clone(),
            format!(" = {{ {}", layers.unwrap_or_default()),
            owner.into(),
            format!("priority = {priority}, "),
            format!("to = {} }}", strings(row.successors.iter().map(to))),
        ]
    }

    fn spell_sweep(&self, sweep: &Sweep) -> String {
        let direction = sweep.direction.map(|direction| match direction {
            Direction::Up => "up:".into(),
            Direction::Down => "down:".into(),
        });
        direction.into_iter().chain(sweep.edges.iter().map(|it| self.spell_choice(it))).join(" ")
    }

    fn spell_choice(&self, choice: &Choice) -> String {
        format!("{}^{}", self.spell(choice.letter, choice.layer), u8::from(choice.label))
    }

    fn spell_name(&self, name: Name<Letter>) -> String {
        self.spell(name.letter, self.row(name.letter).layers.map(|_| name.level))
    }

    fn spell(&self, letter: Letter, index: Option<Level>) -> String {
        let index = index.map(|level| format!("[{}]", ascii(level)));
        self.row(letter).name.clone() + &index.unwrap_or_default()
    }
}

/// A formula as one types it.
fn ascii(formula: impl ToString) -> String {
    formula.to_string().replace(' ', "").replace('−', "-")
}

fn strings(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.map(|item| format!("\"{item}\"")).join(", "))
}
