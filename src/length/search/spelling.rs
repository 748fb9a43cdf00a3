//! The word of one state of a run.
//!
//! A run has millions of layers' worth of states, and only some hundred different symbols. So a
//! layer is first written as a short key, and a [`Symbol`] is built only for a key that is new.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::sets::Code;
use crate::family::Member;
use crate::length::check::classes::Local;
use crate::length::data::{
    Class, EndLayers, Entry, Fan, Owner, Pointer, RuleName, Setting, Slot, Span, Spot, Subject,
    Symbol, Tag, Weights,
};
use crate::length::failure::Failure;
use crate::length::run::Run;
use crate::spec::notation::family::{Direction, Letter};
use crate::spec::notation::unfold::Site;

/// The symbols that have been met, by their keys.
pub type Alphabet = IndexMap<Box<[u8]>, Symbol, FxBuildHasher>;

/// Where an edge of player 0 stands.
#[derive(Clone, Copy)]
struct Standing {
    layer: usize,
    slot: Slot,
    is_spread: bool,
    sweep: usize,
    /// The number of its choice in that sweep.
    choice: usize,
    /// Its place in the whole ordering.
    position: usize,
}

/// What a symbol says of an edge that is not the marked one.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Idle,
    Rival,
    Lesser,
}

/// The nodes of a fan's ladder, from its far end.
struct Ladder {
    slot: Slot,
    owner: Owner,
    rungs: Vec<usize>,
}

/// A strategy of one player or both.
#[derive(Clone)]
struct Strategy {
    /// By node, the label of its edge.
    labels: Vec<u8>,
    /// By ladder and layer.
    skips: Vec<Vec<bool>>,
}

/// Follows the run of one member, and spells its states.
pub struct Speller<'a> {
    subject: &'a Subject,
    member: &'a Member,
    classes: Vec<Class>,
    /// By layer, its nodes.
    nodes: Vec<Vec<usize>>,
    /// By layer, the actions that stand there. Switch-all has no use for them.
    actions: Vec<Vec<usize>>,
    /// By action.
    standings: Vec<Standing>,
    ladders: Vec<Ladder>,
    now: Strategy,
    next: Strategy,
    answer: Strategy,
    previous: Option<Standing>,
    mark: Option<Standing>,
    /// By action.
    statuses: Vec<Status>,
    /// By node, whether it switches in this round.
    is_mover: Vec<bool>,
    key: Vec<u8>,
}

impl<'a> Speller<'a> {
    pub fn new(subject: &'a Subject, member: &'a Member, ends: EndLayers) -> Self {
        let layers = member.n + 1;
        let classes = (0..layers).map(|i| ends.class_of(i, member.n)).collect_vec();
        let (mut nodes, mut actions) = (vec![Vec::new(); layers], vec![Vec::new(); layers]);
        member.nodes.iter().enumerate().for_each(|(node, site)| nodes[site.layer].push(node));
        let standings = match subject.rule {
            RuleName::SwitchAll => Vec::new(),
            _ => standings(subject, member, &classes),
        };
        standings.iter().enumerate().for_each(|(action, it)| actions[it.layer].push(action));
        let ladders = ladders(subject, member);
        let blank = Strategy {
            labels: vec![0; member.nodes.len()],
            skips: vec![vec![false; layers]; ladders.len()],
        };
        let mut now = blank.clone();
        for (node, place) in member.start.iter().map(|&action| member.locate(action)) {
            now.labels[node] = member.labels[node][place];
        }
        Self {
            subject,
            member,
            classes,
            nodes,
            actions,
            statuses: vec![Status::Idle; standings.len()],
            standings,
            ladders,
            next: now.clone(),
            now,
            answer: blank,
            previous: None,
            mark: None,
            is_mover: vec![false; member.nodes.len()],
            key: Vec::new(),
        }
    }

    /// Adds to `word` the present state of `run`, whose next step has these `switches`. The next
    /// call is taken to be for the state after that step.
    pub fn spell(
        &mut self,
        run: &Run,
        switches: &[usize],
        alphabet: &mut Alphabet,
        word: &mut Vec<Code>,
    ) -> Result<(), Failure> {
        for (node, place) in switches.iter().map(|&action| self.member.locate(action)) {
            self.next.labels[node] = self.member.labels[node][place];
        }
        match self.subject.rule {
            RuleName::SwitchAll => self.note_round(switches),
            _ => self.note_pivot(run, switches.first().copied()),
        }
        self.note_answers(run);
        self.note_best_rungs(run)?;
        for layer in 0..=self.member.n {
            self.write_key(layer);
            let number = alphabet
                .get_index_of(&self.key[..])
                .unwrap_or_else(|| alphabet.insert_full(self.key[..].into(), self.symbol(layer)).0);
            word.push(number as Code);
        }
        self.now.labels.clone_from(&self.next.labels);
        self.now.skips.clone_from(&self.next.skips);
        self.previous = self.mark.filter(|_| self.subject.rule == RuleName::Cunningham);
        Ok(())
    }

    /// The mark of a round is on the lowest layer in which a node switches.
    fn note_round(&mut self, switches: &[usize]) {
        let movers = switches.iter().map(|&action| self.member.locate(action).0);
        self.is_mover.fill(false);
        movers.clone().for_each(|node| self.is_mover[node] = true);
        self.mark = movers.map(|node| self.member.nodes[node].layer).min().map(|layer| {
            let slot = Slot { letter: 0, label: 0 };
            Standing { layer, slot, is_spread: false, sweep: 0, choice: 0, position: 0 }
        });
    }

    fn is_wrapped(&self, edge: Standing) -> bool {
        self.previous.is_some_and(|previous| edge.position <= previous.position)
    }

    /// As little as possible is claimed: what a rule does not look at may follow no pattern.
    fn note_pivot(&mut self, run: &Run, switch: Option<usize>) {
        self.mark = switch.map(|action| self.standings[action]);
        let Some(mark) = self.mark else { return self.statuses.fill(Status::Idle) };
        let (chosen, improving) = (run.engine().chosen(), run.engine().improving());
        for (action, &edge) in self.standings.iter().enumerate() {
            let turn = |edge: Standing| (self.is_wrapped(edge), edge.position);
            let is_later = turn(edge) > turn(mark);
            self.statuses[action] = match self.subject.rule {
                _ if Some(action) == switch => Status::Idle,
                RuleName::Bland | RuleName::Cunningham if is_later => Status::Rival,
                RuleName::Dantzig if !chosen[action] && is_later => Status::Rival,
                RuleName::Dantzig if !chosen[action] => Status::Lesser,
                RuleName::Zadeh | RuleName::LeastRecentlyEntered if improving[action] => {
                    Status::Rival
                }
                _ => Status::Idle,
            };
        }
        if let Some(ladder) = self.ladders.iter().position(|it| it.slot == mark.slot) {
            (0..).zip(&mut self.next.skips[ladder]).for_each(|(i, skips)| *skips = i < mark.layer);
        }
    }

    fn note_answers(&mut self, run: &Run) {
        let (member, Some(successors)) = (self.member, run.successors()) else { return };
        for (node, answer) in successors.iter().enumerate().skip(member.owned) {
            let place = member.successors[node].iter().position(|it| it == answer);
            self.answer.labels[node] = member.labels[node][place.unwrap_or(0)];
        }
    }

    /// A rung is skipped if a better one lies beyond it.
    fn note_best_rungs(&mut self, run: &Run) -> Result<(), Failure> {
        let is_round = self.subject.rule == RuleName::SwitchAll;
        for (number, ladder) in self.ladders.iter().enumerate() {
            let (strategy, better) = match ladder.owner {
                Owner::Player0 if is_round => (&mut self.next, std::cmp::Ordering::Greater),
                Owner::Player1 => (&mut self.answer, std::cmp::Ordering::Less),
                Owner::Player0 | Owner::Sink => continue,
            };
            let mut best = None;
            for &node in &ladder.rungs {
                let worth = run.worth_in_fan(Letter(ladder.slot.letter), ladder.slot.label, node);
                let order = best.as_ref().map_or(better, |best| worth.cmp(best));
                if order.is_eq() {
                    let name = &self.member.family.row(Letter(ladder.slot.letter)).name;
                    let fan = format!("{name}^{}", ladder.slot.label);
                    return Err(Failure::TieInFan { n: self.member.n, fan });
                }
                strategy.skips[number][self.member.nodes[node].layer] = order != better;
                if order == better {
                    best = Some(worth);
                }
            }
        }
        Ok(())
    }

    fn pointer(&self, edge: Standing, layer: usize, is_mark: bool) -> Pointer {
        let spot = match edge.layer.cmp(&layer) {
            std::cmp::Ordering::Greater => Spot::Above,
            std::cmp::Ordering::Equal => Spot::Here { slot: edge.slot, choice: edge.choice },
            std::cmp::Ordering::Less => Spot::Below,
        };
        let fan = (is_mark && edge.is_spread).then_some(edge.slot);
        let wraps = is_mark && self.is_wrapped(edge);
        Pointer { tag: Tag { wraps, sweep: edge.sweep, fan }, spot }
    }

    fn pointers(&self, layer: usize) -> [Option<Pointer>; 2] {
        let previous = self.previous.map(|edge| self.pointer(edge, layer, false));
        [previous, self.mark.map(|edge| self.pointer(edge, layer, true))]
    }

    /// Two layers have the same key just if they have the same symbol. The class comes first, and
    /// fixes the nodes and edges that follow. A family has at most 32 letters of 10 entries.
    fn write_key(&mut self, layer: usize) {
        let mut key = std::mem::take(&mut self.key);
        key.clear();
        let Class { from_bottom, from_top } = self.classes[layer];
        key.extend([from_bottom, from_top].iter().flat_map(|it| it.least().to_le_bytes()));
        for &node in &self.nodes[layer] {
            let labels = [&self.now, &self.next, &self.answer].map(|it| it.labels[node]);
            key.extend(labels.into_iter().chain([self.is_mover[node].into()]));
        }
        key.extend(self.actions[layer].iter().map(|&action| self.statuses[action] as u8));
        for strategy in [&self.now, &self.next, &self.answer] {
            key.extend(strategy.skips.iter().map(|skips| u8::from(skips[layer])));
        }
        let slot_key = |slot: Slot| [slot.letter as u8, slot.label as u8];
        for pointer in self.pointers(layer) {
            key.push(pointer.is_some().into());
            let Some(Pointer { tag, spot }) = pointer else { continue };
            key.extend([tag.wraps, tag.fan.is_some()].map(u8::from));
            key.extend(tag.fan.into_iter().flat_map(slot_key).chain(tag.sweep.to_le_bytes()));
            match spot {
                Spot::Above => key.push(0),
                Spot::Below => key.push(1),
                Spot::Here { slot, .. } => key.extend([2].into_iter().chain(slot_key(slot))),
            }
        }
        self.key = key;
    }

    fn symbol(&self, layer: usize) -> Symbol {
        let letter = |&node: &usize| self.member.nodes[node].letter.0;
        let setting = |strategy: &Strategy| {
            let mut picks = vec![0; self.subject.table.rows.len()];
            self.nodes[layer].iter().for_each(|node| picks[letter(node)] = strategy.labels[*node]);
            let skipped =
                self.ladders.iter().zip(&strategy.skips).filter(|(_, skips)| skips[layer]);
            Setting { picks, skips: skipped.map(|(ladder, _)| ladder.slot).collect() }
        };
        let with_status = |status: Status| {
            let actions = self.actions[layer].iter().filter(|&&it| self.statuses[it] == status);
            actions.map(|&action| self.standings[action].slot).collect()
        };
        let [previous, mark] = self.pointers(layer);
        Symbol {
            class: self.classes[layer],
            now: setting(&self.now),
            next: setting(&self.next),
            answer: if self.subject.weights.is_game() {
                setting(&self.answer)
            } else {
                Setting::default()
            },
            previous,
            mark,
            rivals: with_status(Status::Rival),
            lesser: with_status(Status::Lesser),
            movers: self.nodes[layer].iter().filter(|&&it| self.is_mover[it]).map(letter).collect(),
            splits: Vec::new(),
        }
    }
}

/// Where each action stands. One that has no place gets the first, and the checker rejects it.
fn standings(subject: &Subject, member: &Member, classes: &[Class]) -> Vec<Standing> {
    let of_action = |(position, &action): (usize, &usize)| {
        let (node, place) = member.locate(action);
        let site = member.nodes[node];
        let slot = Slot { letter: site.letter.0, label: member.labels[node][place].into() };
        let is_spread = subject.table.rows[slot.letter].span == Span::Single
            && member.entry(node, place).fan_end.is_some();
        let layer = if is_spread { member.nodes[member.target(action)].layer } else { site.layer };
        let place = Local { table: &subject.table, class: classes[layer] }.place(slot);
        let (sweep, choice) = place.map_or((0, 0), |it| (it.sweep, it.choice));
        (action, Standing { layer, slot, is_spread, sweep, choice, position })
    };
    let all = member.order.iter().enumerate().map(of_action);
    all.sorted_by_key(|&(action, _)| action).map(|(_, standing)| standing).collect()
}

fn ladders(subject: &Subject, member: &Member) -> Vec<Ladder> {
    let rungs = |fan: Fan| {
        let at = |level: crate::length::data::Level| level.at(0, member.n as i64);
        let sites = member.family.sites(Letter(fan.letter), member.n);
        let is_rung = |site: &Site| match fan.way {
            Direction::Up => site.layer as i64 <= at(fan.highest),
            Direction::Down => site.layer as i64 >= at(fan.lowest),
        };
        let mut nodes = sites.filter(is_rung).map(|site| member.id(site)).collect_vec();
        if fan.way == Direction::Up {
            nodes.reverse();
        }
        nodes
    };
    let is_game = matches!(subject.weights, Weights::Game { .. });
    let mut ladders = Vec::new();
    for (letter, row) in subject.table.rows.iter().enumerate() {
        for (label, entry) in row.entries.iter().enumerate() {
            if let Entry::Fan(fan) = *entry
                && (is_game || row.owner == Owner::Player0)
            {
                ladders.push(Ladder {
                    slot: Slot { letter, label },
                    owner: row.owner,
                    rungs: rungs(fan),
                });
            }
        }
    }
    ladders
}
