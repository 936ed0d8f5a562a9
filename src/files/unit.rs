//! Units of length and of angle.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;

use super::error::{Context, FileError};
use super::message::quoted;
use crate::Pose;

/// Two turns. An angle past this that states no unit is more likely to be in degrees.
pub(super) const DOUBTFUL_RADIANS: f64 = 2.0 * std::f64::consts::TAU;

/// A unit of length. It is parsed from its symbol or its name, and shown as its symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum Unit {
    /// Micrometres.
    Um,
    /// Millimetres.
    #[default]
    Mm,
    /// Centimetres.
    Cm,
    /// Metres.
    M,
    /// Inches.
    In,
    /// Feet.
    Ft,
    /// Whichever each file is in: nothing is converted.
    File,
}

/// A unit of angle. It is parsed from its symbol or its name, and shown as its symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AngleUnit {
    /// Radians.
    #[default]
    Rad,
    /// Degrees.
    Deg,
}

impl Unit {
    pub(super) fn stated(self) -> Option<StatedUnit> {
        StatedUnit::named(&self.to_string())
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Unit {
    type Err = FileError;

    fn from_str(name: &str) -> Result<Unit, FileError> {
        let word = name.trim().to_lowercase();
        let mut units = [Unit::Um, Unit::Mm, Unit::Cm, Unit::M, Unit::In, Unit::Ft].into_iter();
        let found = units.find(|unit| unit.stated() == StatedUnit::named(&word));
        found.or((word == "file").then_some(Unit::File)).with_context(|| {
            format!("{} is not one of the units um, mm, cm, m, in, ft and file", quoted(name))
        })
    }
}

impl TryFrom<String> for Unit {
    type Error = FileError;

    fn try_from(name: String) -> Result<Unit, FileError> {
        name.parse()
    }
}

impl AngleUnit {
    pub(super) fn radians(self, angle: f64) -> f64 {
        match self {
            AngleUnit::Rad => angle,
            AngleUnit::Deg => angle.to_radians(),
        }
    }

    /// The shortest number that [`AngleUnit::radians`] turns into these very bits, if one does.
    pub(super) fn exactly(self, radians: f64) -> Option<f64> {
        if self == AngleUnit::Rad {
            return Some(radians);
        }
        let near = radians.to_degrees();
        let (down, up) = (near.next_down(), near.next_up());
        let candidates = [near, down, up, down.next_down(), up.next_up()].into_iter();
        let exact = candidates.filter(|&angle| self.radians(angle).to_bits() == radians.to_bits());
        exact.min_by_key(|angle| angle.to_string().len())
    }

    pub(super) fn pose(self, [x, y, angle]: [f64; 3]) -> Pose {
        Pose::new(x, y, self.radians(angle))
    }
}

impl fmt::Display for AngleUnit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for AngleUnit {
    type Err = FileError;

    fn from_str(name: &str) -> Result<AngleUnit, FileError> {
        let unit = match name.trim().to_lowercase().as_str() {
            "rad" | "radian" | "radians" => Some(AngleUnit::Rad),
            "deg" | "degree" | "degrees" => Some(AngleUnit::Deg),
            _ => None,
        };
        unit.with_context(|| format!("{} is not a unit of angle: use rad or deg", quoted(name)))
    }
}

/// The size of a unit of angle, from its name in lower case.
pub(super) fn radians_in(word: &str) -> Option<f64> {
    let degrees = match word.trim_end_matches('.') {
        "rad" | "rads" | "radian" | "radians" => return Some(1.0),
        "mrad" | "milliradian" | "milliradians" => return Some(1e-3),
        "urad" | "µrad" | "μrad" | "microradian" | "microradians" => return Some(1e-6),
        "deg" | "degs" | "degree" | "degrees" => 1.0,
        "arcmin" | "arcminute" | "arcminutes" => 1.0 / 60.0,
        "arcsec" | "arcsecond" | "arcseconds" => 1.0 / 3600.0,
        "mas" => 1.0 / 3.6e6,
        "hourangle" => 15.0,
        "rev" | "revolutions" | "turns" => 360.0,
        _ => return None,
    };
    Some(f64::to_radians(degrees))
}

/// The size of a unit of time, from its name in lower case.
pub(super) fn seconds_in(word: &str) -> Option<f64> {
    match word.trim_end_matches('.') {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" | "msec" | "millisecond" | "milliseconds" => Some(1e-3),
        "us" | "µs" | "μs" | "microsecond" | "microseconds" => Some(1e-6),
        "min" | "minute" | "minutes" => Some(60.0),
        "h" | "hour" | "hours" => Some(3600.0),
        _ => None,
    }
}

/// A unit that a file states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedUnit {
    pub name: &'static str,
    nanometres: f64,
}

/// In the order of DXF's `$INSUNITS`, from 1: the name, the size in nanometres, other spellings.
const UNITS: [(&str, f64, &[&str]); 21] = [
    ("inches", 25.4e6, &["in", "inch"]),
    ("feet", 304.8e6, &["ft", "foot"]),
    ("miles", 1_609_344e6, &[]),
    ("millimetres", 1e6, &["mm"]),
    ("centimetres", 1e7, &["cm"]),
    ("metres", 1e9, &["m"]),
    ("kilometres", 1e12, &["km"]),
    ("microinches", 25.4, &[]),
    ("mils", 25.4e3, &["mil", "thou"]),
    ("yards", 914.4e6, &["yd"]),
    ("angstroms", 0.1, &[]),
    ("nanometres", 1.0, &["nm"]),
    ("micrometres", 1e3, &["um", "µm", "μm", "micron", "microns"]),
    ("decimetres", 1e8, &["dm"]),
    ("decametres", 1e10, &[]),
    ("hectometres", 1e11, &[]),
    ("gigametres", 1e18, &[]),
    ("astronomical units", 1.495_978_707e20, &[]),
    ("light years", 9.460_730_472_580_8e24, &[]),
    ("parsecs", 3.085_677_581_491_367e25, &[]),
    ("US survey feet", 1200e9 / 3937.0, &[]),
];

impl StatedUnit {
    pub fn from_dxf(code: usize) -> Option<StatedUnit> {
        let &(name, nanometres, _) = UNITS.get(code.checked_sub(1)?)?;
        Some(StatedUnit { name, nanometres })
    }

    /// From a name in lower case.
    pub fn named(word: &str) -> Option<StatedUnit> {
        let name = word.trim_end_matches('.').replace("meter", "metre");
        let is_name = |plural: &str| plural == name || plural.strip_suffix('s') == Some(&name);
        let index = UNITS.iter().position(|unit| is_name(unit.0) || unit.2.contains(&&*name))?;
        StatedUnit::from_dxf(index + 1)
    }

    pub fn in_units_of(self, other: StatedUnit) -> f64 {
        self.nanometres / other.nanometres
    }
}
