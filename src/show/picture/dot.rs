//! A picture for Graphviz.

use super::geometry::Point;
use super::layout::Placement;
use super::{Arrow, Look, Picture};

impl Picture {
    /// Positions are given too, so that `neato -n` keeps the layers. No node has copies here.
    pub fn dot(&self) -> String {
        let caption = self.caption.replace('\\', r"\\").replace('"', r#"\""#);
        let mut out = format!("digraph cunningham {{\n  label=\"{caption}\";\n  labelloc=t;\n");
        // A name of several letters could be a keyword.
        let id = |node: usize| match self.member.node_name(node) {
            name if name.bytes().filter(u8::is_ascii_alphabetic).count() > 1 => {
                format!("\"{name}\"")
            }
            name => name,
        };
        for outline in Placement::of(self).outlines.iter().filter(|it| !it.is_copy) {
            let (node, Point(x, y)) = (outline.node, outline.centre * 1.5);
            let (name, priority) = (self.member.node_name(node), self.priority(node));
            let shape = if outline.is_round { "circle" } else { "box" };
            out += &format!(
                "  {} [shape={shape}, label=\"{name}\\n{priority}\", pos=\"{x},{}\"];\n",
                id(node),
                -y
            );
        }
        for arrow @ &Arrow { from, to, role, .. } in &self.arrows {
            let (Look { class, colour, width, dashes, .. }, label) =
                (role.look(), self.label(arrow));
            let style =
                dashes.map_or("solid", |(dash, _)| if dash < 1.0 { "dotted" } else { "dashed" });
            out += &format!(
                "  {} -> {} [class={class}, style={style}, penwidth={width}, color=\"#{colour}\", \
                 label=\"{label}\"];\n",
                id(from),
                id(to)
            );
        }
        out + "}\n"
    }
}
