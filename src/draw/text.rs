//! Names and numbers as the text of a picture. All that the caller wrote goes through [`Escaped`].

use std::fmt::{self, Display, Write};

/// The widest that a name is shown, in ems.
const NAME_WIDTH: f64 = 14.0;

/// The caller's text, cut short at `width` ems, with nothing left that XML would act on or refuse.
#[derive(Clone, Copy)]
pub(super) struct Escaped<'a> {
    pub text: &'a str,
    pub width: f64,
}

/// Whether a character is spelt out: XML forbids it, or it would reorder the words around it.
fn is_spelt(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// A generous guess at a character's width in ems, since the viewer chooses the font.
fn ems(c: char) -> f64 {
    match c {
        _ if is_spelt(c) => 0.6 * c.escape_default().len() as f64,
        ' ' | '.' | ',' | 'i' | 'l' => 0.35,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{1100}'.. => 1.0,
        'A'..='Z' => 0.75,
        _ => 0.6,
    }
}

impl Escaped<'_> {
    fn shown(self) -> impl Iterator<Item = char> {
        let within = move |used: &mut f64, c: char| {
            (*used <= self.width).then(|| {
                *used += ems(c);
                if *used <= self.width { c } else { '…' }
            })
        };
        self.text.chars().scan(0.0, within)
    }

    pub fn ems(self) -> f64 {
        self.shown().map(ems).sum()
    }
}

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.shown().try_for_each(|c| match c {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            _ if is_spelt(c) => c.escape_default().fmt(out),
            _ => out.write_char(c),
        })
    }
}

/// What a sentence calls a body, a robot or a target.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    /// With no name, it is called by these two.
    pub noun: &'static str,
    pub number: u32,
    pub given: Option<&'a str>,
    /// What follows a robot's name, in that of its body.
    pub joint: Option<&'a str>,
}

impl<'a> Name<'a> {
    pub fn new(noun: &'static str, number: u32, given: &'a str) -> Self {
        Name {
            noun,
            number,
            given: Some(given).filter(|name| !name.trim().is_empty()),
            joint: None,
        }
    }

    pub fn is(self, name: &str) -> bool {
        let rest = self.given.and_then(|given| name.strip_prefix(given));
        match (rest, self.joint) {
            (Some(rest), Some(joint)) => rest.strip_prefix(' ') == Some(joint),
            (Some(rest), None) => rest.is_empty(),
            (None, _) => self.given.is_none() && name.parse() == Ok(self.number),
        }
    }

    /// For a tooltip, which has room for all of it.
    pub fn in_full(self) -> impl Display {
        self.within(f64::INFINITY)
    }

    /// For writing on the thing itself.
    pub fn label(self) -> impl Display {
        Name { noun: "", ..self }
    }

    pub fn label_ems(self) -> f64 {
        let digits = self.number.checked_ilog10().unwrap_or(0) + 1;
        let given = self.given.map(|text| Escaped { text, width: NAME_WIDTH }.ems());
        given.unwrap_or(0.6 * f64::from(digits))
    }

    fn within(self, width: f64) -> impl Display {
        Lazy(move |out: &mut fmt::Formatter| {
            let Some(text) = self.given else { return write!(out, "{}{}", self.noun, self.number) };
            Escaped { text, width }.fmt(out)?;
            self.joint.iter().try_for_each(|&text| write!(out, " {}", Escaped { text, width }))
        })
    }
}

impl Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.within(NAME_WIDTH).fmt(out)
    }
}

/// Text that is made as it is written, so that it needs no memory of its own.
pub(super) struct Lazy<F>(pub F);

impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> Display for Lazy<F> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0(out)
    }
}

/// "1 body", "2 bodies".
pub(super) fn counted(count: usize, one: &'static str, many: &'static str) -> impl Display {
    Lazy(move |out: &mut fmt::Formatter| {
        write!(out, "{count} {}", if count == 1 { one } else { many })
    })
}

/// A number rounded to at most `digits` significant ones.
pub(super) fn rounded(value: f64, digits: usize) -> impl Display {
    use std::io::Write;
    let mut bytes = [b' '; 32];
    // Seventeen digits with a sign and an exponent always fit.
    _ = write!(&mut bytes[..], "{value:.*e}", digits.clamp(1, 17) - 1);
    let value = str::from_utf8(&bytes).ok().and_then(|t| t.trim().parse().ok()).unwrap_or(value);
    Lazy(move |out: &mut fmt::Formatter| {
        let is_plain =
            value == 0.0 || (1e-4..1e7_f64.max(digits_span(digits))).contains(&value.abs());
        if is_plain { write!(out, "{}", value + 0.0) } else { write!(out, "{value:e}") }
    })
}

fn digits_span(digits: usize) -> f64 {
    10f64.powi(digits as i32)
}

/// A number to as many digits as tell apart two that differ by a hundredth of `span`.
pub(super) fn resolved(value: f64, span: f64) -> impl Display {
    let digits = libm::log10(value.abs() / span).ceil() + 3.0;
    rounded(if digits >= 1.0 { value } else { 0.0 }, digits as usize)
}

/// A length, and the caller's unit.
#[derive(Clone, Copy)]
pub(super) struct Length<'a>(pub f64, pub &'a str);

impl Display for Length<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let space = if self.1.is_empty() { "" } else { " " };
        write!(out, "{}{space}{}", rounded(self.0, 4), Escaped { text: self.1, width: 7.0 })
    }
}
