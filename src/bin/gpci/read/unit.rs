//! Units of length.

/// The unit that lengths are converted to, or `File` for no conversion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    Um,
    #[default]
    Mm,
    Cm,
    M,
    In,
    Ft,
    File,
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
    ("millimetres", 1e6, &["mm", "millimeters"]),
    ("centimetres", 1e7, &["cm", "centimeters"]),
    ("metres", 1e9, &["m", "meters"]),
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
        let index = UNITS.iter().position(|unit| unit.0 == word || unit.2.contains(&word))?;
        StatedUnit::from_dxf(index + 1)
    }
}

impl super::Source<'_> {
    /// What to multiply lengths in `stated` by. A conversion is noted.
    pub(super) fn scale(self, what: &str, stated: StatedUnit) -> f64 {
        let name = format!("{:?}", self.options.unit.unwrap_or_default()).to_lowercase();
        let Some(target) = StatedUnit::named(&name) else { return 1.0 };
        if target != stated {
            self.note(format_args!("{what} is in {}: converted to {}", stated.name, target.name));
        }
        stated.nanometres / target.nanometres
    }
}
