//! What the paper's page and a family's page share: the head, style, legend and scripts.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::Value;

use crate::Model;
use crate::show::picture::{COPY_WORDS, Role};
use crate::show::typeset::bind_marks;

/// A page's scripts are joined into one module, since an inline module can import no other.
const SHARED_SCRIPTS: [&str; 2] = [include_str!("history.js"), include_str!("stepper.js")];

/// A whole page with the stepper's `data`. Its own `scripts` follow the shared ones, and must
/// start the stepper.
pub fn page(title: &str, body: Markup, data: &Value, scripts: &[&'static str]) -> String {
    // No `<` in the data may end its element, or open a comment.
    let data = data.to_string().replace("</", "<\\/").replace("<!", "\\u003c!");
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="color-scheme" content="light dark";
                title { (title) }
                link rel="icon" href="data:,";
                style { (PreEscaped(style())) }
            }
            body {
                (bind_marks(body))
                script #data type="application/json" { (PreEscaped(data)) }
                script type="module" {
                    @for script in SHARED_SCRIPTS.iter().chain(scripts) { (PreEscaped(script)) }
                }
            }
        }
    };
    page.into_string() + "\n"
}

fn style() -> String {
    let keys =
        Role::ALL.map(Role::look).map(|it| format!(".legend .{}{{{}}}\n", it.class, it.css()));
    keys.concat() + include_str!("page.css")
}

/// One entry of a legend.
fn key(role: &str, drawing: Markup, words: &str) -> Markup {
    html! {
        li data-role=(role) { svg viewBox="0 0 34 14" aria-hidden="true" { (drawing) } (words) }
    }
}

/// The entries for the edges with these `roles`, and for the nodes.
fn keys(roles: &[Role]) -> Markup {
    let square = "M16 1h12v12h-12z";
    html! {
        @for look in roles.iter().map(|role| role.look()) {
            (key(look.class, html! { path class=(look.class) d="M2 7h30" {} }, look.words))
        }
        (key("round", html! { circle.node cx="22" cy="7" r="6" {} }, "player 0"))
        (key("square", html! { path.node d=(square) {} }, "player 1 or chance"))
        (key("copy", html! { path.node stroke-dasharray="3 2" d=(square) {} }, COPY_WORDS))
    }
}

/// The legend of a picture of this model. The style hides the keys that it has no use for.
pub fn legend(model: Model) -> Markup {
    html! { ul.legend.for-game[!model.has_parameters()] { (keys(&Role::ALL)) } }
}

/// The legend of pictures that have no strategy.
pub fn bare_legend() -> Markup {
    html! { ul.legend.bare { (keys(&[Role::Plain, Role::Chance, Role::Forced])) } }
}
