//! What a reader of tables asks for.

/// Something that a column may hold. A reader refers to a role by its place in its list.
#[derive(Clone, Debug)]
pub struct Role<'a> {
    /// The titles that mean it. Where a table has several, the first here wins.
    pub names: Vec<&'a str>,
    pub holds: Holds,
    pub need: Need,
    /// Whether its unit may be followed by "a second", as in `deg/s`.
    pub is_rate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Text,
    /// With no unit.
    Number,
    /// Given in the unit that is worked in.
    Length,
    /// Given in radians.
    Angle,
    /// Given in seconds, if the table states a unit.
    Time,
    /// Well-known text, in a unit of length.
    Geometry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Always,
    /// Unless the options say that no column has the role.
    UnlessWaived,
    Optional,
}

impl<'a> Role<'a> {
    pub fn new(names: &[&'a str], holds: Holds) -> Role<'a> {
        Role { names: names.into(), holds, need: Need::Always, is_rate: false }
    }

    pub fn optional(self) -> Role<'a> {
        Role { need: Need::Optional, ..self }
    }

    pub fn unless_waived(self) -> Role<'a> {
        Role { need: Need::UnlessWaived, ..self }
    }

    pub fn name(&self) -> &'a str {
        self.names[0]
    }
}

impl Holds {
    pub fn is_numeric(self) -> bool {
        !matches!(self, Holds::Text | Holds::Geometry)
    }
}
