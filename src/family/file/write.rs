//! A family as a file, which reads back to the same family.

use itertools::Itertools;

use super::{VERSION, formula};
use crate::rule::Rule;
use crate::spec::notation::family::{
    Choice, Direction, Family, FamilyRule, Letter, Numbers, Owner,
};
use crate::spec::notation::family::{Priority, Row, Successor, Sweep};
use crate::spec::notation::level::{Level, Name};
use crate::spec::notation::powers::PowerSum;

impl Family {
    /// The text of its file.
    pub fn to_toml(&self) -> String {
        let mut lines = vec![
            format!("version = {VERSION}"),
            format!("least_n = {}", self.least_n),
            format!("rule = \"{}\"", Rule::from(self.rule)),
        ];
        if self.rule != FamilyRule::SwitchAll || !self.order.is_empty() {
            lines.push(format!("order = {}", strings(self.written_order().iter().cloned())));
        }
        lines.push(format!(
            "start = {}",
            strings(self.start.iter().map(|it| self.spell_choice(it)))
        ));
        lines.push("\n[nodes]".into());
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

    /// The entries of its ordering, also where that is the default of a switch-all file.
    fn written_order(&self) -> Vec<String> {
        if !self.order.is_empty() {
            return self.order.iter().map(|sweep| self.spell_sweep(sweep)).collect();
        }
        let of_letter = |letter: Letter| {
            let row = self.row(letter);
            let edges =
                (0..).zip(&row.successors).map(|(label, _)| Choice { letter, layer: None, label });
            self.spell_sweep(&Sweep {
                direction: row.layers.map(|_| Direction::Up),
                edges: edges.collect(),
            })
        };
        self.owned_letters().map(of_letter).collect()
    }

    /// The cells of a row, to be set in columns.
    fn spell_row(&self, row: &Row) -> [String; 5] {
        let has_choice =
            row.successors.len() > 1 || row.successors.iter().any(|it| it.fan_end.is_some());
        let owner = match row.owner {
            Owner::Zero => "owner = 0, ",
            Owner::One if has_choice && self.has_priorities => "owner = 1, ",
            Owner::One => "",
        };
        let priority = match row.priority {
            _ if !self.has_priorities => String::new(),
            Priority { per_i: 0, per_n: 0, constant } => format!("priority = {constant}, "),
            priority => format!("priority = \"{}\", ", ascii(priority)),
        };
        let layers = row.layers.map(|it| format!("layers = \"{}\", ", ascii(it)));
        let mut rest =
            format!("to = {}", strings(row.successors.iter().map(|&to| self.spell_entry(to))));
        let Numbers { rewards, chances, rate } = &row.numbers;
        let typed = |number: &PowerSum| formula::write(number, &formula::TYPED);
        for (key, list) in [("reward", rewards), ("chance", chances)] {
            rest.extend(
                list.first().map(|_| format!(", {key} = {}", strings(list.iter().map(typed)))),
            );
        }
        rest.extend(rate.as_ref().map(|rate| format!(", rate = \"{}\"", typed(rate))));
        [
            row.name.clone(),
            format!(" = {{ {}", layers.unwrap_or_default()),
            owner.into(),
            priority,
            format!("{rest} }}"),
        ]
    }

    fn spell_entry(&self, entry: Successor) -> String {
        match entry.fan_end {
            Some(last) => {
                format!(
                    "{}[{}..{}]",
                    self.row(entry.name.letter).name,
                    ascii(entry.name.level),
                    ascii(last)
                )
            }
            None => self.spell_name(entry.name) + if entry.is_optional { "?" } else { "" },
        }
    }

    fn spell_sweep(&self, sweep: &Sweep) -> String {
        let direction = sweep.direction.map(|direction| match direction {
            Direction::Up => "up:".into(),
            Direction::Down => "down:".into(),
        });
        direction.into_iter().chain(sweep.edges.iter().map(|it| self.spell_choice(it))).join(" ")
    }

    fn spell_choice(&self, choice: &Choice) -> String {
        format!("{}^{}", self.spell(choice.letter, choice.layer), choice.label)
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
