//! The formulas of rewards, chances and rates, such as `1.25 - 2^i`, read and written.

use itertools::Itertools;
use num_traits::{One, Pow, Signed, Zero};

use super::diagnostic::{Diagnostic, diagnostic};
use super::words::{Phrase, linear};
use crate::file::quoted;
use crate::number::{self, Rational};
use crate::spec::notation::powers::{Power, PowerSum};

/// The most terms of a formula, with its brackets multiplied out.
const MAX_TERMS: usize = 16;
/// The most bits of the numerator or the denominator of a base, and of a factor. For n up to 100 a
/// term then has fewer bits than any reader of ours allows.
const MAX_BASE_BITS: u64 = 64;
const MAX_FACTOR_BITS: u64 = 1024;
/// The most brackets within each other, which bounds the depth of the reader's recursion.
const MAX_DEPTH: usize = 8;

const ADVICE: &str =
    r#"write a sum of terms c * b^i * e^n, such as "1/3", "20^-i" or "1.25 - 2^i""#;

/// Reads a formula.
pub fn read(phrase: &Phrase) -> Result<PowerSum, Diagnostic> {
    let mut reader = Reader { phrase, rest: phrase.text.trim(), depth: 0 };
    let sum = reader.sum()?;
    if reader.rest.is_empty() { Ok(sum) } else { Err(reader.unexpected()) }
}

struct Reader<'a> {
    phrase: &'a Phrase<'a>,
    /// What is still to be read. It does not begin with a space.
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn sum(&mut self) -> Result<PowerSum, Diagnostic> {
        let (mut sum, mut is_negative) = (PowerSum::default(), self.sign().unwrap_or(false));
        loop {
            let term = self.product()?;
            sum = self.limited(sum + if is_negative { -term } else { term })?;
            let Some(sign) = self.sign() else { return Ok(sum) };
            is_negative = sign;
        }
    }

    fn product(&mut self) -> Result<PowerSum, Diagnostic> {
        let mut product = self.power()?;
        loop {
            let factor = if self.skips(&['*', '·']) {
                self.power()?
            } else if self.skips(&['/']) {
                let divisor = self.power()?;
                self.reciprocal(&divisor)?
            } else {
                return Ok(product);
            };
            product = self.limited(product * factor)?;
        }
    }

    fn power(&mut self) -> Result<PowerSum, Diagnostic> {
        let base = self.atom()?;
        if !self.skips(&['^']) {
            return Ok(base);
        }
        let base = match base.terms().exactly_one() {
            Ok((power, number)) if *power == Power::one() => number.clone(),
            _ => return Err(self.refuse("the base of a power must be a number other than 0")),
        };
        let [per_i, per_n, constant] = self.exponent()?;
        let raise = |exponent: i64| match bits(&base).saturating_mul(exponent.unsigned_abs()) {
            // The exact limit is applied to the result. This one only keeps that cheap.
            size if size <= 2 * MAX_FACTOR_BITS => Ok(Pow::pow(&base, exponent)),
            _ => Err(too_large(self.phrase)),
        };
        let power = Power { base_of_i: raise(per_i)?, base_of_n: raise(per_n)? };
        self.limited(PowerSum::from_iter([(power, raise(constant)?)]))
    }

    /// The multiples of i, n and 1 in `i`, `-n`, `3` or `(2i + 1)`.
    fn exponent(&mut self) -> Result<[i64; 3], Diagnostic> {
        let sign = if self.sign() == Some(true) { -1 } else { 1 };
        let end = match self.rest.chars().next() {
            Some('(') => self.rest.find(')').map_or(0, |close| close + 1),
            Some('i' | 'n') => 1,
            _ => self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len()),
        };
        let terms =
            linear(self.rest[..end].trim_matches(['(', ')'])).ok_or_else(|| self.unexpected())?;
        self.take(end);
        Ok(terms.map(|term| sign * term))
    }

    fn atom(&mut self) -> Result<PowerSum, Diagnostic> {
        if self.skips(&['(']) {
            self.depth += 1;
            if self.depth > MAX_DEPTH {
                return Err(self.refuse("this formula has too many brackets within each other"));
            }
            let inner = self.sum()?;
            self.depth -= 1;
            return if self.skips(&[')']) { Ok(inner) } else { Err(self.unexpected()) };
        } else if !self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return Err(self.unexpected());
        }
        // A sign belongs to the number only in its exponent, as in 1e-3.
        let mut before = ' ';
        let ends = |c: char| {
            let is_after_e = "eE".contains(std::mem::replace(&mut before, c));
            !(c.is_ascii_digit() || "._eE".contains(c) || is_after_e && "+-".contains(c))
        };
        let digits = self.take(self.rest.find(ends).unwrap_or(self.rest.len()));
        let value = number::rational(&digits.replace('_', ""))
            .map_err(|error| diagnostic!(self.phrase.part(digits).place, "{error}"))?;
        self.limited(PowerSum::constant(value))
    }

    fn reciprocal(&self, divisor: &PowerSum) -> Result<PowerSum, Diagnostic> {
        let Ok((power, factor)) = divisor.terms().exactly_one() else {
            return Err(self.refuse("a formula may divide only by a single term that is not 0"));
        };
        let power =
            Power { base_of_i: power.base_of_i.recip(), base_of_n: power.base_of_n.recip() };
        Ok(PowerSum::from_iter([(power, factor.recip())]))
    }

    /// Reads a sign, if there is one, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        if self.skips(&['-', '−', '–']) {
            Some(true)
        } else {
            self.skips(&['+']).then_some(false)
        }
    }

    /// Reads one of these characters, if it is next.
    fn skips(&mut self, characters: &[char]) -> bool {
        self.rest.strip_prefix(characters).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn limited(&self, sum: PowerSum) -> Result<PowerSum, Diagnostic> {
        let fits = |(power, factor): (&Power, &Rational)| {
            bits(&power.base_of_i).max(bits(&power.base_of_n)) <= MAX_BASE_BITS
                && bits(factor) <= MAX_FACTOR_BITS
        };
        if sum.terms().len() <= MAX_TERMS && sum.terms().all(fits) {
            Ok(sum)
        } else {
            Err(too_large(self.phrase))
        }
    }

    fn refuse(&self, cause: &str) -> Diagnostic {
        diagnostic!(self.phrase.place, "{cause}"; "{ADVICE}")
    }

    fn unexpected(&self) -> Diagnostic {
        let place = self.phrase.part(self.rest).place;
        match self.rest.chars().next() {
            None => self.refuse("this formula ends too soon"),
            Some('i' | 'n') => diagnostic!(place, "i and n may stand only in an exponent";
                "put a longer exponent in brackets, as in 2^(2i+1)"),
            Some(_) => {
                diagnostic!(place, "this formula cannot go on with {}", quoted(self.rest); "{ADVICE}")
            }
        }
    }
}

fn bits(value: &Rational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

fn too_large(phrase: &Phrase) -> Diagnostic {
    diagnostic!(phrase.place, "this formula is past the limits on numbers";
        "it may have {MAX_TERMS} terms c * b^i * e^n, with {MAX_FACTOR_BITS} bits for c, and \
         {MAX_BASE_BITS} bits for b and for e")
}

/// How the parts of a formula are written.
pub struct Spelling {
    /// A number that is not negative.
    pub number: fn(&Rational) -> String,
    /// A power, from its base and its exponent.
    pub power: fn(&str, &str) -> String,
    pub times: &'static str,
}

/// As [`read`] reads it.
pub const TYPED: Spelling = Spelling {
    number: Rational::to_string,
    power: |base, exponent| format!("{base}^{exponent}"),
    times: " * ",
};

/// Writes a formula.
pub fn write(sum: &PowerSum, spelling: &Spelling) -> String {
    let power = |base: &Rational, letter: &str| {
        let (base, minus) =
            if base.abs() < Rational::one() { (base.recip(), "-") } else { (base.clone(), "") };
        let size = (spelling.number)(&base.abs());
        let written = match base.is_negative() {
            true => format!("(-{size})"),
            false if base.is_integer() => size,
            false => format!("({size})"),
        };
        (!base.is_one()).then(|| (spelling.power)(&written, &format!("{minus}{letter}")))
    };
    let mut text = String::new();
    for (Power { base_of_i, base_of_n }, factor) in sum.terms() {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let mut parts =
            [power(base_of_i, "i"), power(base_of_n, "n")].into_iter().flatten().collect_vec();
        if parts.is_empty() || !factor.abs().is_one() {
            parts.insert(0, (spelling.number)(&factor.abs()));
        }
        text += &parts.join(spelling.times);
    }
    if text.is_empty() { Rational::zero().to_string() } else { text }
}
