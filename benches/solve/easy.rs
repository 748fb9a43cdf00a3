//! Problems of any size that are easy, so that their time shows what a step costs.

use itertools::Itertools;

/// Writes the problem of a size.
type Writer = fn(usize) -> String;

/// Those whose time should grow as their size does.
pub const LINEAR: [(&str, Writer); 6] = [
    ("choices", choices),
    ("diagonal", diagonal),
    ("star", star),
    ("sinks", sinks),
    ("menu", menu),
    ("pairs", pairs),
];

/// An MDP whose states below `size` have these actions. State `size` is absorbing.
fn mdp(size: usize, actions: impl Fn(usize) -> String) -> String {
    let states = (0..size).map(|id| format!("state {id}\n{}", actions(id))).join("");
    format!(
        "@type: MDP\n@reward_models\nr\n@model\n{states}state {size}\naction a [0]\n{size} : 1\n"
    )
}

/// A chain that needs no switch, and whose values have thousands of digits.
pub fn decay(size: usize) -> String {
    mdp(size, |id| format!("action a [1]\n{} : 9/10\n{size} : 1/10\n", id + 1))
}

/// An MDP in which a switch changes one state.
fn choices(size: usize) -> String {
    mdp(size, |_| format!("action a [1]\n{size} : 1\naction b [2]\n{size} : 1\n"))
}

/// An MDP with one state whose actions are each better than the last.
fn menu(size: usize) -> String {
    mdp(1, |_| (0..size).map(|reward| format!("action a [{reward}]\n1 : 1\n")).join(""))
}

/// An LP that maximises the sum of `size` variables.
fn lp(size: usize, row: impl Fn(usize) -> String) -> String {
    let objective = (0..size).map(|j| format!(" + x{j}")).join("\n");
    format!("max\n{objective}\nst\n{}\nend\n", (0..size).map(row).join("\n"))
}

/// An LP in which a pivot touches one row.
fn diagonal(size: usize) -> String {
    lp(size, |j| format!(" x{j} <= 1"))
}

/// An LP in which it touches two, and the determinant of the whole basis grows long.
fn pairs(size: usize) -> String {
    lp(size, |j| format!(" 5 x{j} + 2 x{} <= 1", j ^ 1))
}

/// Rows with a number that is short to write and long to hold.
pub fn long(size: usize) -> String {
    format!("min\n x\nst\n{}end\n", " x <= 1e4000\n".repeat(size))
}

/// A game in which node 0 has an edge to each other node, and that has one to `next` of it.
fn hub(size: usize, next: impl Fn(usize) -> usize) -> String {
    let others = (1..size).map(|id| format!("{id} {} 1 {};\n", 2 * id, next(id))).join("");
    format!("0 1 0 {};\n{others}", (1..size).join(","))
}

/// Each switch changes the value of every node.
fn star(size: usize) -> String {
    hub(size, |_| 0)
}

/// Each switch changes only that of node 0.
fn sinks(size: usize) -> String {
    hub(size, |id| id)
}
