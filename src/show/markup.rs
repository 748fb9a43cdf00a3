//! Text made safe for markup.

use maud::Render;

/// `text` as it must be written in SVG that no template makes.
pub fn escape(text: &str) -> String {
    text.render().into_string()
}
