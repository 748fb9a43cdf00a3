//! Linear programs in fixed or free MPS.

mod entries;
mod fields;

use super::program::{Draft, LinearProgram, not_continuous};
use super::{at_line, lp, quoted};
use crate::error::{Error, Result, invalid};
use entries::{SectionEntries, is_number, needs_no_value};

const SECTIONS: [&str; 10] = [
    "NAME", "OBJSENSE", "OBJSEN", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA",
];

/// Sections for more than a plain LP. Some programs write them even if they are empty.
const EXTENSIONS: [&str; 9] = [
    "SOS",
    "SETS",
    "QUADOBJ",
    "QMATRIX",
    "INDICATORS",
    "LAZYCONS",
    "USERCUTS",
    "GENCONS",
    "PWLOBJ",
];

/// The program in `text`, and warnings. `name` is what messages call the file.
///
/// The fixed form differs from the free one only if a name has a space, so it is tried second.
pub fn read(name: &str, text: &str) -> Result<(LinearProgram, Vec<String>)> {
    let attempt = |is_fixed| {
        let mut reader = MpsReader { is_fixed, ..MpsReader::default() };
        let outcome =
            reader.file(text).map_err(|error| (reader.entries.draft.remarks.line.max(1), error));
        (outcome, reader.spaced_name.filter(|_| !reader.breaks_columns))
    };
    let blame = |(line, error): (u32, Error)| at_line(error, name, line);
    match attempt(false) {
        (Ok(free), Some(line)) if attempt(true).0.is_ok_and(|fixed| fixed.0 != free.0) => {
            Err(blame((
                line,
                invalid!(
                    "this line means one thing in fixed MPS and another in free MPS; move it by one column"
                ),
            )))
        }
        (Ok(free), _) => Ok(free),
        (Err(free), _) => {
            attempt(true).0.map_err(|fixed| blame(if fixed.0 > free.0 { fixed } else { free }))
        }
    }
}

#[derive(Default)]
struct MpsReader<'a> {
    is_fixed: bool,
    /// Whether some line does not fit the fixed form, and the first that has other fields in it.
    breaks_columns: bool,
    spaced_name: Option<u32>,
    entries: SectionEntries<'a>,
    section: &'static str,
    /// Whether the section is OBJSENSE or OBJNAME, and its one word is still to come.
    awaits_word: bool,
    has_sense: bool,
    /// The line of the comment with which PuLP asks for a maximum.
    commented_maximum: Option<u32>,
    has_rows: bool,
    /// The variable of the last line of COLUMNS.
    column: Option<usize>,
    is_in_integers: bool,
}

impl<'a> MpsReader<'a> {
    fn file(&mut self, text: &'a str) -> Result<(LinearProgram, Vec<String>)> {
        for (line, number) in text.lines().zip(1..) {
            self.entries.draft.remarks.line = number;
            if line.starts_with('*') {
                self.comment(line);
            } else if line.trim().is_empty() {
            } else if self.section == "ENDATA" {
                self.entries
                    .draft
                    .remarks
                    .add("the file goes on after ENDATA; the rest is ignored");
                break;
            } else {
                self.line(line)?;
            }
        }
        if self.section != "ENDATA" {
            return Err(invalid!("the file ends without ENDATA, so it is cut short"));
        }
        if let Some(line) = self.commented_maximum.filter(|_| !self.has_sense) {
            let Draft { program, remarks, .. } = &mut self.entries.draft;
            (program.maximizes, remarks.line) = (true, line);
            remarks.add(
                "`*SENSE:Maximize` is taken to ask for a maximum, as PuLP means it; other programs \
                 skip this comment and minimise",
            );
        }
        self.entries.finish()
    }

    /// Notes the comments in which other programs keep a part of the problem.
    fn comment(&mut self, line: &str) {
        self.entries.is_from_glpk |= line.starts_with("* Non-zeros: ");
        if line.trim().eq_ignore_ascii_case("*SENSE:Maximize") {
            self.commented_maximum = Some(self.entries.draft.remarks.line);
        }
    }

    /// Whether `word` is a name after the words `before` on its line.
    fn is_name(&self, before: &[&str], word: &str) -> bool {
        match (self.section, before) {
            ("ROWS", [kind]) => kind.len() == 1,
            ("BOUNDS", [kind]) => kind.len() == 2,
            ("BOUNDS", [kind, name]) => {
                self.entries.is_variable(word)
                    || !(needs_no_value(kind) && self.entries.is_variable(name))
            }
            ("COLUMNS" | "RHS" | "RANGES", _) => self.entries.is_row(word),
            _ => false,
        }
    }

    /// Whether `fields` have a row and its number where this section wants them.
    fn is_entry(&self, fields: &[&str]) -> bool {
        let is_pair = |pair: &[&str]| self.entries.is_row(pair[0]) && is_number(pair[1]);
        ["COLUMNS", "RHS", "RANGES"].contains(&self.section)
            && (fields.windows(2).take(2).any(is_pair) || fields.get(1) == Some(&"'MARKER'"))
    }

    fn line(&mut self, line: &'a str) -> Result<()> {
        let (words, has_hash) = fields::free(line, &|before, word| self.is_name(before, word));
        let is_known = |word: &str| self.section == "BOUNDS" || self.entries.is_row(word);
        let fixed = (self.is_fixed || !self.breaks_columns).then(|| fields::fixed(line, &is_known));
        let (first, is_indented) = (words[0], line.starts_with(char::is_whitespace));
        if self.awaits_word && words.len() == 1 && (is_indented || section(first).is_none()) {
            return self.entry(&words, line);
        }
        let fields = match &fixed {
            Some(Ok(fields)) if self.is_fixed => fields,
            _ => &words,
        };
        // Only a `*` in the first column begins a comment, but people put it elsewhere, or use `#`.
        if (first == "*" || first == "#" || line.starts_with('#')) && !self.is_entry(fields) {
            self.entries.draft.remarks.foreign_comment(if first == "*" { '*' } else { '#' });
            return Ok(());
        } else if line.starts_with('#') {
            self.entries
                .draft
                .remarks
                .add(format_args!("{first} is read as a name; a comment begins with `*`"));
        }
        let heading = section(first).filter(|&section| match section {
            "NAME" => !self.has_rows,
            "OBJSENSE" | "OBJSEN" | "OBJNAME" => {
                !self.has_rows || !is_indented && words.len() == 2 || words.len() == 1
            }
            _ if EXTENSIONS.contains(&section) => words.len() == 1 && !is_indented,
            _ => words.len() == 1,
        });
        if has_hash && heading.map_or(!self.is_fixed, |section| section != "NAME") {
            self.entries.draft.remarks.foreign_comment('#');
        }
        if let Some(section) = heading {
            (self.section, self.awaits_word) = (section, section.starts_with("OBJ"));
            self.has_rows |= section == "ROWS";
            return if self.awaits_word && words.len() > 1 {
                self.entry(&words[1..], line)
            } else {
                Ok(())
            };
        }
        let has_argument =
            ["QCMATRIX", "QSECTION", "CSECTION"].contains(&first) && !self.is_entry(&words);
        if !is_indented && (words.len() == 1 || has_argument) {
            return Err(invalid!("the section {} is no part of a plain LP", quoted(first)));
        }
        if EXTENSIONS.contains(&self.section) {
            return Err(invalid!("the section {} is no part of a plain LP", quoted(self.section)));
        }
        match fixed {
            Some(fields) if self.is_fixed && !self.section.starts_with("OBJ") => {
                return self.entry(&fields?, line);
            }
            Some(Ok(fields)) if fields != words => {
                _ = self.spaced_name.get_or_insert(self.entries.draft.remarks.line)
            }
            Some(Err(_)) => self.breaks_columns = true,
            _ => {}
        }
        self.entry(&words, line)
    }

    fn entry(&mut self, fields: &[&'a str], line: &str) -> Result<()> {
        let (entries, section) = (&mut self.entries, self.section);
        self.awaits_word = false;
        match (section, fields) {
            ("OBJSENSE" | "OBJSEN", [word]) => {
                let sense =
                    lp::sense(word).ok_or_else(|| invalid!("the sense must be MAX or MIN"))?;
                let old = std::mem::replace(&mut entries.draft.program.maximizes, sense);
                if std::mem::replace(&mut self.has_sense, true) && old != sense {
                    return Err(invalid!("the file asks for both a maximum and a minimum"));
                }
                Ok(())
            }
            ("OBJNAME", [name]) => {
                match entries.objective.replace((name, entries.draft.remarks.line)) {
                    Some((old, _)) if old != *name => {
                        Err(invalid!("the objective is {old} already; name one only, before ROWS"))
                    }
                    _ => Ok(()),
                }
            }
            ("ROWS", [kind, name]) => entries.row(kind, name),
            ("COLUMNS", [.., marker, kind])
                if marker.trim_matches('\'') == "MARKER" && !is_number(kind) =>
            {
                self.is_in_integers = match kind.trim_matches('\'') {
                    "INTORG" => true,
                    "INTEND" => false,
                    _ => {
                        return Err(invalid!(
                            "the marker {} is no part of a plain LP",
                            quoted(kind)
                        ));
                    }
                };
                if fields.len() > 3 { Err(invalid!("a marker has three fields")) } else { Ok(()) }
            }
            ("COLUMNS", [name, ..]) if self.is_in_integers => {
                Err(not_continuous(name, "an integer"))
            }
            ("COLUMNS", _)
                if [3, 5].contains(&fields.len())
                    || [2, 4].contains(&fields.len()) && fields::has_blank_name(line) =>
            {
                let (name, pairs) = fields.split_at(fields.len() % 2);
                self.column = name
                    .first()
                    .map(|name| entries.column(name, self.column))
                    .transpose()?
                    .or(self.column);
                let j = self.column.ok_or_else(|| invalid!("the first column has no name"))?;
                pairs.chunks(2).try_for_each(|pair| entries.coefficient(j, pair[0], pair[1]))
            }
            ("RHS" | "RANGES", _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                pairs.chunks(2).try_for_each(|pair| entries.side(section, set, pair[0], pair[1]))
            }
            ("BOUNDS", [kind, rest @ ..]) if (1..=3).contains(&rest.len()) => {
                entries.bound(kind, rest)
            }
            ("" | "NAME", _) => Err(invalid!("expected a section such as ROWS")),
            _ => Err(invalid!("a line of {section} cannot have {} fields", fields.len())),
        }
    }
}

fn section(word: &str) -> Option<&'static str> {
    SECTIONS.into_iter().chain(EXTENSIONS).find(|it| word.eq_ignore_ascii_case(it))
}
