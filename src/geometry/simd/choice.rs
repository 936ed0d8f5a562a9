//! Choosing the instruction set.

#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};

/// The vector instructions that a scene may use. All give the same answers, bit for bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum InstructionSet {
    /// Whatever the compiler targets, on any processor.
    Portable,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 512-bit vectors on x86-64.
    Avx512,
}

impl InstructionSet {
    /// The widest set that this processor has.
    pub fn best() -> Self {
        Backend::best().instruction_set()
    }
}

/// An instruction set, with the proof that it is present.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Backend {
    pub fn best() -> Self {
        Self::at_most(InstructionSet::Avx512)
    }

    #[cfg(target_arch = "x86_64")]
    pub fn at_most(limit: InstructionSet) -> Self {
        match (Avx512::detect(), Avx2::detect()) {
            (Some(simd), _) if limit >= InstructionSet::Avx512 => Backend::Avx512(simd),
            (_, Some(simd)) if limit >= InstructionSet::Avx2 => Backend::Avx2(simd),
            _ => Backend::Portable,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn at_most(_: InstructionSet) -> Self {
        Backend::Portable
    }

    pub fn instruction_set(self) -> InstructionSet {
        match self {
            Backend::Portable => InstructionSet::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) => InstructionSet::Avx2,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512(_) => InstructionSet::Avx512,
        }
    }
}

/// Evaluates `$body` with `$simd` bound to the backend's [`Simd`](super::Simd).
macro_rules! dispatch {
    ($backend:expr, |$simd:ident| $body:expr) => {
        match $backend {
            $crate::geometry::simd::Backend::Portable => {
                let $simd = $crate::geometry::simd::portable::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::geometry::simd::Backend::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::geometry::simd::Backend::Avx512($simd) => $body,
        }
    };
}
pub(crate) use dispatch;
