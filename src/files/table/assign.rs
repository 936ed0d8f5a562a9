//! Which column holds what: as the options say, or else by the titles.

use super::role::{Holds, Need, Role};
use super::title::{Title, is_filler, is_unit, words};
use crate::files::error::{Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::options::ReadOptions;

/// What may follow `x` and `y` in the titles of a position. Any other word could be a unit.
const FRAMES: [&str; 30] = [
    "0", "c", "abs", "base", "cen", "center", "centre", "cs5", "flat", "focal", "fp", "fps",
    "frame", "global", "local", "mech", "nom", "nominal", "origin", "pfi", "plane", "plate",
    "point", "ptl", "ref", "target", "tip", "vertex", "wok", "world",
];
/// What shows that a pair of titles is not a position.
const NOT_POSITIONS: [&str; 26] = [
    "a", "acc", "d", "delta", "diff", "dir", "e", "err", "error", "max", "min", "n", "normal",
    "res", "residual", "rms", "scale", "sig", "sigma", "size", "speed", "std", "tol", "v", "vel",
    "velocity",
];

/// What became of one role.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    Nothing,
    /// The options say that no column has it.
    Waived,
    Chosen(usize),
    /// By one of its names.
    Named(usize),
    /// As one of a pair such as `X_FP` and `Y_FP`.
    Paired(usize),
}

impl Found {
    pub fn column(self) -> Option<usize> {
        match self {
            Found::Nothing | Found::Waived => None,
            Found::Chosen(column) | Found::Named(column) | Found::Paired(column) => Some(column),
        }
    }

    pub fn satisfies(self, role: &Role) -> bool {
        match role.need {
            Need::Always => self.column().is_some(),
            Need::UnlessWaived => self != Found::Nothing,
            Need::Optional => true,
        }
    }
}

/// What the options choose for `role`: titles, numbers of columns, or nothing.
pub fn choices<'a>(role: &Role, options: &'a ReadOptions) -> Vec<&'a String> {
    let is_for = |name: &str| role.names.iter().any(|own| words(own) == words(name));
    // A number, or no title, would suit any table, so it is left for the last.
    let waits = |title: &str| options.more_tables && title.bytes().all(|b| b.is_ascii_digit());
    let own = options.columns.iter().filter(|(name, title)| is_for(name) && !waits(title));
    own.map(|(_, title)| title).collect()
}

/// The columns with this title: as it is written if there is one, or else in other letters.
pub fn called(titles: &[Title], chosen: &str) -> Vec<usize> {
    let all = |test: &dyn Fn(&Title) -> bool| {
        Vec::from_iter((0..titles.len()).filter(|&column| test(&titles[column])))
    };
    let exact = all(&|title| !chosen.is_empty() && names::key(&title.text) == names::key(chosen));
    if exact.is_empty() { all(&|title| title.is_called(chosen)) } else { exact }
}

/// The column of this number, counted from 1.
pub fn numbered(titles: &[Title], chosen: &str) -> Option<usize> {
    chosen.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < titles.len())
}

/// One item for each role. A unit that is run into a title, as in `xmm`, is moved to its place.
pub fn assign(titles: &mut [Title], roles: &[Role], options: &ReadOptions) -> Vec<Found> {
    let chosen = |role: &Role| {
        let find = |chosen: &String| match called(titles, chosen).first() {
            _ if chosen.is_empty() => Some(Found::Waived),
            column => column.copied().or(numbered(titles, chosen)).map(Found::Chosen),
        };
        choices(role, options).into_iter().find_map(find).unwrap_or(Found::Nothing)
    };
    let mut found = Vec::from_iter(roles.iter().map(chosen));
    // A title that is just a name comes first, so that `arm` does not take `arm angle`.
    for is_bare in [true, false] {
        for (index, role) in roles.iter().enumerate() {
            let is_free = |column: &usize| found.iter().all(|one| one.column() != Some(*column));
            let ranked = (0..titles.len()).filter(is_free).filter_map(|column| {
                let is_bare_name = |name: &&str| words(name) == words(&titles[column].text);
                let rank = rank(&titles[column], role)?;
                Some(((rank, column), role.names.iter().take(1).any(is_bare_name)))
            });
            let best = ranked.min().filter(|best| best.1 || !is_bare);
            if let (Some(((_, column), _)), Found::Nothing) = (best, found[index]) {
                found[index] = Found::Named(column);
            }
        }
    }
    let axis =
        |name| roles.iter().position(|role| role.name() == name && role.holds == Holds::Length);
    if let (Some(x), Some(y)) = (axis("x"), axis("y"))
        && [found[x], found[y]] == [Found::Nothing; 2]
        && let Some([first, second]) = only_pair(titles, &found)
    {
        (found[x], found[y]) = (Found::Paired(first), Found::Paired(second));
    }
    found
}

/// How far down the role's names this title is, if it is one of them.
pub fn rank(title: &Title, role: &Role) -> Option<usize> {
    let filler = if role.holds == Holds::Angle { "angle" } else { "" };
    let may_have_unit = !matches!(role.holds, Holds::Text | Holds::Number);
    let initial =
        |text: &str| text.bytes().next().filter(u8::is_ascii_alphabetic).map(|b| b | 0x20);
    role.names.iter().position(|name| {
        if initial(name).zip(initial(&title.text)).is_some_and(|(own, other)| own != other) {
            return false;
        }
        let own = words(name);
        names::key(name) == names::key(&title.text)
            || !own.is_empty() && own.concat() == words(&title.text).concat()
            || title.means(&own, filler) && (may_have_unit || title.unit.is_empty())
    })
}

/// The two free columns whose titles differ only in `x` and `y`, if there are just two such.
fn only_pair(titles: &mut [Title], found: &[Found]) -> Option<[usize; 2]> {
    let free = || (0..titles.len()).filter(|&c| found.iter().all(|one| one.column() != Some(c)));
    let all = |axis| Vec::from_iter(free().filter_map(|c| Some((c, qualifier(&titles[c], axis)?))));
    let (xs, ys) = (all('x'), all('y'));
    let partners = |x: &(usize, Qualifier)| ys.iter().find(|y| y.1.words == x.1.words);
    let pairs = Vec::from_iter(xs.iter().filter_map(|x| Some([x, partners(x)?])));
    let [pair] = pairs[..] else { return None };
    for (column, qualifier) in pair.iter().filter(|(_, qualifier)| !qualifier.unit.is_empty()) {
        titles[*column].unit.clone_from(&qualifier.unit);
    }
    Some(pair.map(|(column, _)| *column))
}

/// What a title has beside its `x` or `y`.
struct Qualifier {
    words: Vec<String>,
    unit: String,
}

fn qualifier(title: &Title, axis: char) -> Option<Qualifier> {
    let is_frame = |word: &str| is_filler(word) || FRAMES.contains(&word);
    let mut words = title.words.clone();
    if let Some(at) = words.iter().position(|word| word.chars().eq([axis])) {
        words.remove(at);
        let is_position =
            words.iter().all(|word| !NOT_POSITIONS.contains(&word.as_str()) && !is_unit(word));
        let hides_no_unit = !title.unit.is_empty() || words[at..].iter().all(|word| is_frame(word));
        return (is_position && hides_no_unit).then_some(Qualifier { words, unit: String::new() });
    }
    let [word] = &title.words[..] else { return None };
    let rest = word.strip_prefix(axis).or(word.strip_suffix(axis))?;
    let cuts = (0..=rest.len()).rev().filter_map(|at| rest.split_at_checked(at));
    let may_be_unit = |unit: &str| unit.len() > 1 && is_unit(unit) && title.unit.is_empty();
    let mut cuts =
        cuts.filter(|(frame, unit)| is_frame(frame) && (unit.is_empty() || may_be_unit(unit)));
    cuts.next().map(|(frame, unit)| Qualifier { words: vec![frame.into()], unit: unit.into() })
}

/// Refuses a role that no column has, and one that two could have.
pub fn check(
    titles: &[Title],
    roles: &[Role],
    found: &[Found],
    options: &ReadOptions,
) -> Result<()> {
    for (role, &one) in roles.iter().zip(found) {
        let name = role.name();
        let applies = |chosen: &&String| {
            chosen.is_empty()
                || numbered(titles, chosen).is_some()
                || !called(titles, chosen).is_empty()
        };
        let chosen = choices(role, options);
        if !one.satisfies(role) {
            let wanted = chosen.first().map_or(name, |title| title.as_str());
            let waiver = format!(", or that none does with --column {name}=");
            bail!(
                "the table has no column {} that is understood, among {}. Say which holds what with \
                 --column {name}=TITLE{}",
                quoted(wanted),
                listed(titles.iter()),
                if role.need == Need::UnlessWaived { &waiver } else { "" }
            );
        }
        let chosen = Vec::from_iter(chosen.into_iter().filter(applies));
        ensure!(chosen.len() < 2, "two columns were chosen for {}", quoted(name));
        let Some(column) = one.column() else { continue };
        let uses = found.iter().filter(|other| other.column() == Some(column)).count();
        ensure!(uses == 1, "column {} was chosen for two roles", quoted(&titles[column].text));
        let is_rival = |&other: &usize| match chosen.first() {
            _ if found.iter().any(|one| one.column() == Some(other)) => false,
            Some(chosen) => called(titles, chosen).contains(&other),
            None if one == Found::Paired(column) => titles[other].words == titles[column].words,
            None => rank(&titles[other], role) == rank(&titles[column], role),
        };
        if let Some(rival) = (0..titles.len()).find(is_rival) {
            bail!(
                "the table is ambiguous: it has two columns for {}, {} and {}. Choose with \
                 --column {name}=TITLE, or by number, as in --column {name}={}",
                quoted(name),
                quoted(&titles[column].text),
                quoted(&titles[rival].text),
                column + 1
            );
        }
    }
    Ok(())
}

/// The first titles, for a message.
pub fn listed<'a>(titles: impl Iterator<Item = &'a Title>) -> String {
    let mut all = Vec::from_iter(titles.take(31).map(|title| quoted(&title.text)));
    if let Some(last) = all.get_mut(30) {
        *last = "...".into();
    }
    all.join(", ")
}
