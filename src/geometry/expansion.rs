//! Exact sums of products of doubles, kept as Shewchuk's nonadjacent expansions.

/// A number held exactly as at most `N` doubles of increasing size, none of them 0.
/// Each addition makes at most one more.
#[derive(Clone, Copy)]
pub(crate) struct Expansion<const N: usize> {
    terms: [f64; N],
    len: usize,
}

impl<const N: usize> Expansion<N> {
    pub const ZERO: Self = Expansion { terms: [0.0; N], len: 0 };

    fn add(&mut self, mut value: f64) {
        if value == 0.0 {
            return;
        }
        let mut kept = 0;
        for index in 0..self.len {
            let term = self.terms[index];
            let sum = value + term;
            let from_term = sum - value;
            let error = (value - (sum - from_term)) + (term - from_term);
            self.terms[kept] = error;
            kept += usize::from(error != 0.0);
            value = sum;
        }
        self.terms[kept] = value;
        self.len = kept + usize::from(value != 0.0);
    }

    /// Two additions, by Dekker's exact product.
    pub fn add_product(&mut self, a: f64, b: f64) {
        let split = |value: f64| {
            let scaled = value * 134_217_729.0;
            let high = scaled - (scaled - value);
            (high, value - high)
        };
        let (product, (a_high, a_low), (b_high, b_low)) = (a * b, split(a), split(b));
        self.add(a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low));
        self.add(product);
    }

    /// `2 × M` additions.
    pub fn add_scaled<const M: usize>(&mut self, other: &Expansion<M>, factor: f64) {
        for &term in &other.terms[..other.len] {
            self.add_product(term, factor);
        }
    }

    /// The value to a few units in the last place, and with its exact sign.
    pub fn estimate(&self) -> f64 {
        self.terms[..self.len].iter().fold(0.0, |sum, term| sum + term)
    }
}
