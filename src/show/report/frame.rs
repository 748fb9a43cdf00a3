//! What the paper's page and a family's page share: the style, the legend, and filling in a template.

use itertools::Itertools;
use serde_json::Value;

use crate::show::picture::{COPY_WORDS, Role};
use crate::show::typeset::{bind_marks, mathml};

pub fn style() -> String {
    let keys =
        Role::ALL.map(Role::look).map(|it| format!(".legend .{}{{{}}}\n", it.class, it.css()));
    keys.concat() + include_str!("page.css")
}

/// The items of a legend. The style hides those that a picture has no use for.
pub fn legend() -> String {
    let key = |role: &str, drawing: &str, words: &str| {
        format!(
            r#"<li data-role="{role}"><svg viewBox="0 0 34 14" aria-hidden="true">{drawing}</svg>{words}"#
        )
    };
    let edges = Role::ALL
        .map(Role::look)
        .map(|it| key(it.class, &format!(r#"<path class="{}" d="M2 7h30"/>"#, it.class), it.words));
    let nodes = [
        key("round", r#"<circle class="node" cx="22" cy="7" r="6"/>"#, "player 0"),
        key("square", r#"<path class="node" d="M16 1h12v12h-12z"/>"#, "player 1 or chance"),
        key(
            "copy",
            r#"<path class="node" stroke-dasharray="3 2" d="M16 1h12v12h-12z"/>"#,
            COPY_WORDS,
        ),
    ];
    edges.into_iter().chain(nodes).join("\n")
}

/// `data` for a script element, which no `<` in it may end.
pub fn script_data(data: &Value) -> String {
    data.to_string().replace("</", "<\\/").replace("<!", "\\u003c!")
}

/// `template` with its formulas set, and each `@NAME@` replaced by the part of that name. A part is
/// never looked at again, so a user's text in it stays as it is.
pub fn fill(template: &str, parts: &[(&str, String)]) -> String {
    let part = |name: &str| parts.iter().find(|it| it.0 == name).map(|it| it.1.clone());
    let set = |text: &str| {
        let pieces = text.split('$').enumerate();
        bind_marks(pieces.map(|(k, it)| if k % 2 == 1 { mathml(it) } else { it.into() }).join(""))
    };
    let pieces = template.split('@').enumerate();
    pieces.map(|(k, it)| if k % 2 == 1 { part(it).unwrap_or_default() } else { set(it) }).collect()
}
