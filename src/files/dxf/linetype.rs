//! What a line's pattern of dashes says about it.

/// How a line is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stroke {
    #[default]
    Continuous,
    /// Dashed, dotted or phantom: a hidden edge, or the bounds of something that is not material.
    Broken,
    /// Long and short dashes in turn: an axis or a pitch line.
    Centre,
    /// Joined from continuous and broken pieces, as is a part that passes under another.
    Mixed,
}

/// In the names of the standard linetypes, in upper case.
const CENTRE: [&str; 6] = ["CENTER", "CENTRE", "DASHDOT", "ISO04", "ISO08", "ISO10"];
const BROKEN: [&str; 7] = ["DASH", "HIDDEN", "PHANTOM", "DOT", "DIVIDE", "BORDER", "ACAD_ISO"];

impl Stroke {
    /// `pattern` has the lengths of the dashes, with gaps negative. If it is empty, as for a linetype
    /// that the drawing does not define, the name decides.
    pub fn of(name: &str, pattern: &[f64]) -> Stroke {
        let is_among = |names: &[&str]| names.iter().any(|known| name.contains(known));
        let dashes: Vec<f64> = pattern.iter().copied().filter(|&length| length >= 0.0).collect();
        match dashes[..] {
            [] if pattern.is_empty() && is_among(&CENTRE) => Stroke::Centre,
            [] if pattern.is_empty() && is_among(&BROKEN) => Stroke::Broken,
            _ if dashes.len() == pattern.len() => Stroke::Continuous,
            [a, b] if a.max(b) > 1.5 * a.min(b) => Stroke::Centre,
            _ if is_among(&CENTRE[..2]) => Stroke::Centre,
            _ => Stroke::Broken,
        }
    }

    /// Whether none of it is continuous.
    pub fn is_broken(self) -> bool {
        matches!(self, Stroke::Broken | Stroke::Centre)
    }

    pub fn joined_with(self, other: Stroke) -> Stroke {
        match (self, other) {
            _ if self == other => self,
            _ if self.is_broken() && other.is_broken() => Stroke::Broken,
            _ => Stroke::Mixed,
        }
    }
}
