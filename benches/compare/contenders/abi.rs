//! Shared libraries loaded at run time, and the calls of gpci.h that the benchmark makes.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use gpci::{ArcVertex, BodyPair, Contact, Gap, Intersection, Point, Pose};

pub type Raw = *mut c_void;

/// The function of this name in a shared library, which stays loaded.
///
/// # Safety
/// `F` is the function's type.
pub unsafe fn function<F>(library: &Path, name: &str) -> F {
    let path = CString::new(library.as_os_str().as_bytes()).unwrap();
    let name = CString::new(name).unwrap();
    // SAFETY: both strings end in a null, and the caller vouches for the type.
    unsafe {
        let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
        let symbol = if library.is_null() { library } else { libc::dlsym(library, name.as_ptr()) };
        assert!(!symbol.is_null(), "{:?}", CStr::from_ptr(libc::dlerror()));
        std::mem::transmute_copy(&symbol)
    }
}

/// The library under test.
pub static NEW: LazyLock<Calls> = LazyLock::new(|| {
    let beside = || std::env::current_exe().unwrap().with_file_name("libgpci.so");
    Calls::load(&std::env::var_os("GPCI_LIBRARY").map_or_else(beside, PathBuf::from))
});

/// Another build to compare it with.
pub static OLD: LazyLock<Option<Calls>> = LazyLock::new(|| {
    let path = std::env::var_os("GPCI_OLD_LIBRARY").filter(|path| !path.is_empty())?;
    Some(Calls::load(path.as_ref()))
});

#[repr(C)]
#[derive(Default)]
pub struct BatchOptions {
    pub size: usize,
    pub bodies: [u32; 2],
    pub threads: usize,
    pub progress: [usize; 2],
}

macro_rules! calls {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        pub struct Calls {
            $(pub $name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
        }

        impl Calls {
            fn load(library: &Path) -> Calls {
                Calls {
                    // SAFETY: the signatures are those of gpci.h.
                    $($name: unsafe { function(library, concat!("gpci_", stringify!($name))) },)*
                }
            }
        }
    };
}

calls! {
    last_error() -> *const c_char;
    shape_new(*const Point, usize, *const [u32; 2], usize, *mut Raw) -> i32;
    shape_free(Raw);
    scene_new(f64, *mut Raw) -> i32;
    scene_free(Raw);
    scene_limit_instruction_set(Raw, i32) -> i32;
    scene_get_instruction_set(Raw, *mut i32) -> i32;
    scene_add_body(Raw, Raw, *mut u32) -> i32;
    scene_set_parent(Raw, u32, u32) -> i32;
    scene_set_group(Raw, u32, u32) -> i32;
    scene_set_filter(Raw, u32, u64, u64) -> i32;
    scene_set_poses(Raw, u32, *const Pose, usize) -> i32;
    scene_intersect(Raw, i32, Raw) -> i32;
    scene_intersect_batch(Raw, i32, *const Pose, usize, *const BatchOptions, Raw) -> i32;
    scene_collides(Raw, *mut bool) -> i32;
    scene_collides_batch(Raw, *const Pose, usize, *const BatchOptions, *mut bool) -> i32;
    scene_would_collide(Raw, u32, Pose, *mut bool) -> i32;
    scene_collisions(Raw, Raw) -> i32;
    scene_clearance(Raw, *mut Gap) -> i32;
    scene_first_contact_between(Raw, Raw, u32, *const Pose, *const Pose, usize, *mut bool, *mut Contact) -> i32;
    scene_first_contact_batch(Raw, Raw, *const Pose, *const Pose, usize, *const BatchOptions, *mut bool, *mut Contact) -> i32;
    scene_contacts(Raw, Raw, Raw) -> i32;
    intersections_new(*mut Raw) -> i32;
    intersections_view(Raw, *mut *const Intersection, *mut usize) -> i32;
    intersections_view_starts(Raw, *mut *const usize, *mut usize) -> i32;
    intersections_free(Raw);
    pairs_new(*mut Raw) -> i32;
    pairs_view(Raw, *mut *const BodyPair, *mut usize) -> i32;
    pairs_free(Raw);
    contacts_new(*mut Raw) -> i32;
    contacts_view(Raw, *mut *const Contact, *mut usize) -> i32;
    contacts_free(Raw);
    movement_new(*mut Raw) -> i32;
    movement_set_between(Raw, u32, *const Pose, *const Pose, usize) -> i32;
    movement_free(Raw);
    outline_new_polygon(*const ArcVertex, usize, *mut Raw) -> i32;
    outline_offset(Raw, f64, Raw) -> i32;
    outline_free(Raw);
    offset_new(*mut Raw) -> i32;
    offset_view_vertices(Raw, *mut *const ArcVertex, *mut usize) -> i32;
    offset_view_rings(Raw, *mut *const [u32; 2], *mut usize) -> i32;
    offset_free(Raw);
}

/// Makes a call that must succeed.
macro_rules! call {
    ($calls:expr, $name:ident($($argument:expr),*)) => {{
        // SAFETY: callers pass live handles, arrays with their lengths, and references to outputs.
        let status = unsafe { ($calls.$name)($($argument),*) };
        assert!(status == 0, "{}", $calls.message());
    }};
}
pub(super) use call;

impl Calls {
    pub fn message(&self) -> String {
        // SAFETY: the library gives a string that ends in a null.
        unsafe { CStr::from_ptr((self.last_error)()) }.to_string_lossy().into_owned()
    }
}

/// Frees its handle when dropped.
pub struct Owned(Raw, unsafe extern "C" fn(Raw));

impl Owned {
    pub fn new(free: unsafe extern "C" fn(Raw), make: impl FnOnce(&mut Raw)) -> Owned {
        let mut raw = std::ptr::null_mut();
        make(&mut raw);
        Owned(raw, free)
    }

    pub fn raw(&self) -> Raw {
        self.0
    }

    /// The array that a `_view` call gives. It must be dropped before the list is next used.
    pub fn view<T>(
        &self,
        view: unsafe extern "C" fn(Raw, *mut *const T, *mut usize) -> i32,
    ) -> &[T] {
        let (mut start, mut count) = (std::ptr::null(), 0);
        // SAFETY: a live handle, and the array that it has just described.
        unsafe {
            assert_eq!(view(self.0, &mut start, &mut count), 0);
            if count == 0 { &[] } else { std::slice::from_raw_parts(start, count) }
        }
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is freed once, by its own function.
        unsafe { (self.1)(self.0) }
    }
}
