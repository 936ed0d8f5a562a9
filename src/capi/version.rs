//! The version of the product, and the number of the ABI.

use libc::c_char;

/// The first part of the version that this header belongs to.
pub const GPCI_VERSION_MAJOR: u32 = 0;
/// The second part of the version.
pub const GPCI_VERSION_MINOR: u32 = 1;
/// The third part of the version.
pub const GPCI_VERSION_PATCH: u32 = 0;
/// The number in the shared library's name, libgpci.so.1. Additions leave it as it is.
pub const GPCI_ABI_VERSION: u32 = 1;

/// The version of the library that is running, such as "0.1.0". The text lasts for good.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The running library's GPCI_VERSION_NUMBER: major * 1000000 + minor * 1000 + patch. A library whose
/// number is at least the header's has every function of the header.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_version_number() -> u32 {
    GPCI_VERSION_MAJOR * 1_000_000 + GPCI_VERSION_MINOR * 1_000 + GPCI_VERSION_PATCH
}

/// The running library's GPCI_ABI_VERSION, which must equal the header's.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_abi_version() -> u32 {
    GPCI_ABI_VERSION
}
