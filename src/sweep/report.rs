//! How a sweep hands over what it finds.

use crate::Result;

/// Is given the indices of two edges, in either order.
pub(crate) type Report<'a> = &'a mut dyn FnMut(u32, u32) -> Result<()>;
