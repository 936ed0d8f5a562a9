//! The caller's floating-point modes, which are put aside for the length of a call.
//!
//! The exact tests need rounding to nearest and subnormal numbers, and the vector kernels compute with
//! infinities and NaN in their empty lanes, which must not trap.

use std::cell::Cell;

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;
    use std::mem::MaybeUninit;

    pub(super) type Modes = u32;
    /// MXCSR with every trap masked. Nothing here computes on the x87 unit.
    pub(super) const DEFAULT: Modes = 0x1f80;
    /// The bits that only record which exceptions there have been.
    pub(super) const FLAGS: Modes = 0x3f;

    #[inline(always)]
    pub(super) fn read() -> Modes {
        let mut modes = MaybeUninit::uninit();
        // SAFETY: it writes the four bytes of `modes`, and does nothing else.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) modes.as_mut_ptr(), options(nostack, preserves_flags));
            modes.assume_init()
        }
    }

    pub(super) fn write(modes: Modes) {
        // SAFETY: the value is valid, and no Rust code computes unless it is the default.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &modes, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub(super) type Modes = u64;
    /// FPCR. The record of exceptions is in another register.
    pub(super) const DEFAULT: Modes = 0;
    pub(super) const FLAGS: Modes = 0;

    #[inline(always)]
    pub(super) fn read() -> Modes {
        let modes;
        // SAFETY: it only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) modes, options(nostack, preserves_flags)) };
        modes
    }

    pub(super) fn write(modes: Modes) {
        // SAFETY: the value is valid, and no Rust code computes unless it is the default.
        unsafe { asm!("msr fpcr, {}", in(reg) modes, options(nostack)) };
    }
}

/// Standard C can reach only the rounding.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub(super) type Modes = std::ffi::c_int;
    pub(super) const DEFAULT: Modes = 0;
    pub(super) const FLAGS: Modes = 0;

    unsafe extern "C" {
        safe fn fegetround() -> Modes;
        safe fn fesetround(modes: Modes) -> Modes;
    }

    pub(super) fn read() -> Modes {
        fegetround()
    }

    pub(super) fn write(modes: Modes) {
        fesetround(modes);
    }
}

use register::{DEFAULT, FLAGS, Modes};

thread_local! {
    /// The modes that the call in progress has put aside, if it had to.
    static PUT_ASIDE: Cell<Option<Modes>> = const { Cell::new(None) };
}

#[inline(always)]
fn is_default(modes: Modes) -> bool {
    modes & !FLAGS == DEFAULT
}

/// While this lives, the modes are the default ones. If they already were, it costs one reading.
pub(super) struct DefaultModes(Option<Modes>);

impl DefaultModes {
    #[inline(always)]
    pub fn enter() -> Self {
        let callers = register::read();
        if is_default(callers) {
            return DefaultModes(None);
        }
        switch(DEFAULT, Some(callers));
        DefaultModes(Some(callers))
    }
}

impl Drop for DefaultModes {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(callers) = self.0 {
            switch(callers, None);
        }
    }
}

#[cold]
#[inline(never)]
fn switch(to: Modes, put_aside: Option<Modes>) {
    PUT_ASIDE.set(put_aside);
    register::write(to);
}

/// Runs a callback in its owner's modes. Whatever it does to them ends with it.
#[inline(never)]
pub(super) fn in_callers_modes(callback: &mut dyn FnMut() -> i32) -> i32 {
    let callers = PUT_ASIDE.get();
    if let Some(callers) = callers {
        switch(callers, None);
    }
    let answer = callback();
    if callers.is_some() || !is_default(register::read()) {
        switch(DEFAULT, callers);
    }
    answer
}
