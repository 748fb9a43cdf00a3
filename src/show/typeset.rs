//! Sets words with formulas as LaTeX or as HTML.
//!
//! A formula stands between dollar signs, in the notation of [`print`], and code between backticks.
//! Nothing else is taken for either.

use itertools::Itertools;
use maud::{Markup, PreEscaped, html};
use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};

use super::markup::escape;
use crate::spec::notation::print;

/// `marked` with each of its words, formulas and pieces of code rewritten.
pub fn rewrite(marked: &str, [words, formula, code]: [fn(&str) -> String; 3]) -> String {
    let prose = |text: &str| {
        text.split('$').zip([words, formula].iter().cycle()).map(|(it, write)| write(it)).join("")
    };
    let parts = marked.split('`').enumerate();
    parts.map(|(k, part)| if k % 2 == 0 { prose(part) } else { code(part) }).collect()
}

/// A formula in LaTeX, cut wherever a line may break, once a part has some length.
fn parts(formula: &str) -> Vec<String> {
    const BREAKS: [&str; 8] = [", ", r"\;", "= ", "+ ", "- ", r"\wedge ", r"\vee ", r"\cup "];
    const LEAST_LENGTH: usize = 24;
    let (mut parts, mut part, mut depth) = (Vec::new(), String::new(), 0);
    for c in print::latex(formula).chars() {
        depth += i32::from(!part.ends_with('\\')) * (i32::from(c == '{') - i32::from(c == '}'));
        part.push(c);
        let is_long = part.len() > LEAST_LENGTH && BREAKS.iter().any(|it| part.ends_with(it));
        // Only long numbers are approximated, and two of those do not fit a phone.
        if depth == 0 && (is_long || part.ends_with(r"\approx ")) {
            // The empty operand keeps the space after the sign.
            parts.push(std::mem::take(&mut part) + "{}");
        }
    }
    parts.extend((!part.is_empty()).then_some(part));
    parts
}

/// One formula for LaTeX, with `amsmath` and `amssymb`.
pub fn latex(formula: &str) -> String {
    parts(formula).iter().map(|part| format!("${part}$")).join(r"\allowbreak")
}

fn latex_of_words(words: &str) -> String {
    let write = |c| match c {
        '&' | '%' | '#' | '$' | '_' | '{' | '}' => format!(r"\{c}"),
        '^' => r"\^{}".into(),
        '“' => "``".into(),
        '”' => "''".into(),
        '–' => "--".into(),
        // LaTeX has no letter for these outside a formula.
        '<' | '>' | '|' | 'Ā'.. => latex(&c.to_string()),
        c => c.into(),
    };
    words.chars().map(write).collect()
}

/// Words with formulas, for LaTeX.
pub fn latex_prose(marked: &str) -> String {
    let code = |it: &str| format!(r"\texttt{{{}}}", latex_of_words(it).replace("--", "-{}-"));
    rewrite(marked, [latex_of_words, latex, code])
}

/// What the converter writes and we change. It leaves < unescaped, has the upright micro sign for
/// μ, and spaces a slash like a sum. The rest are defaults, which would only lengthen the page.
const MENDED: [(&str, &str); 5] = [
    ("><</", ">&lt;</"),
    ("\u{b5}", "μ"),
    (r#" display="inline""#, ""),
    (r#" symmetric="false""#, ""),
    ("<mo>/</mo>", "<mi>/</mi>"),
];

/// One formula as MathML, inside which a browser would break no line.
fn mathml_text(formula: &str) -> String {
    let write = |part: &String| {
        let mut written = String::new();
        match push_mathml(&mut written, Parser::new(part, &Storage::new()), RenderConfig::default())
        {
            Ok(()) => MENDED.iter().fold(written, |text, (from, to)| text.replace(from, to)),
            Err(_) => escape(part),
        }
    };
    parts(formula).iter().map(write).join("<wbr>")
}

/// One formula, for a page.
pub fn mathml(formula: &str) -> Markup {
    PreEscaped(mathml_text(formula))
}

/// The name of a node or an edge, such as `e2` or `e2^1`, for a page. A family's letters are its
/// author's, so they are not read as a formula.
pub fn name(name: &str) -> Markup {
    let (node, label) = name.split_once('^').unwrap_or((name, ""));
    let letter = node.trim_end_matches(|c: char| c.is_ascii_digit());
    html! {
        math {
            @match (&node[letter.len()..], label) {
                ("", "") => mi { (letter) },
                (layer, "") => msub { mi { (letter) } mn { (layer) } },
                ("", label) => msup { mi { (letter) } mn { (label) } },
                (layer, label) => msubsup { mi { (letter) } mn { (layer) } mn { (label) } },
            }
        }
    }
}

/// Words with formulas, for a page.
pub fn prose(marked: &str) -> Markup {
    let code = |text: &str| html! { code { (text) } }.into_string();
    bind_marks(PreEscaped(rewrite(marked, [escape, mathml_text, code])))
}

/// Moves the comma or full stop after a formula into it, since it could else begin the next line.
pub fn bind_marks(markup: Markup) -> Markup {
    PreEscaped([',', '.', ';', ':'].iter().fold(markup.into_string(), |text, mark| {
        text.replace(&format!("</math>{mark}"), &format!("<mtext>{mark}</mtext></math>"))
    }))
}

#[test]
fn only_what_is_marked_is_mathematics() {
    assert_eq!(
        latex_prose("the b of $e2^1$, `--a_$` 5%"),
        r"the b of $e_{2}^{1}$, \texttt{-{}-a\_\$} 5\%"
    );
    assert_eq!(
        prose("an <b> $an < 1$").into_string(),
        "an &lt;b&gt; <math><mi>a</mi><mi>n</mi><mo>&lt;</mo><mn>1</mn></math>"
    );
}

#[test]
fn a_long_formula_is_cut_outside_its_indices() {
    let expected = [r"\sigma(a_{i}) \le N^{2n + 2n + 2n + 1} \wedge {}", "x"];
    assert_eq!(parts("σ(a_i) ≤ N^(2n + 2n + 2n + 1) ∧ x"), expected);
}

#[test]
fn a_long_difference_is_cut_too() {
    let expected = [r"L(n) = 3\cdot L(n-1) - 2\cdot L(n-2) - {}", "L(n-3)"];
    assert_eq!(parts("L(n) = 3·L(n−1) − 2·L(n−2) − L(n−3)"), expected);
}

#[test]
fn a_letter_of_a_family_is_no_word_of_the_notation() {
    let expected = "<math><msubsup><mi>succ</mi><mn>12</mn><mn>3</mn></msubsup></math>";
    assert_eq!(name("succ12^3").into_string(), expected);
}
