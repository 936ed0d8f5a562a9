//! The working memory that the layers above keep in a scene, so that a warm query allocates nothing.
//! Each layer defines a type of its own, and finds its one value by that type.

use std::any::{Any, TypeId};
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::Result;
use crate::memory::try_box;

/// What a scene can hold without losing an auto trait.
pub(crate) trait Workspace: Any + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Any + Send + Sync + UnwindSafe + RefUnwindSafe> Workspace for T {}

/// A copy of a scene starts with none, so no answer may depend on what they hold.
#[derive(Default)]
pub(crate) struct Workspaces(Vec<(TypeId, Box<dyn Workspace>)>);

impl Workspaces {
    /// The scene's `T`, which is made on first use. To keep it across other queries of the scene,
    /// take it out and put it back.
    #[inline]
    pub fn get<T: Workspace + Default>(&mut self) -> Result<&mut T> {
        let index = match self.0.iter().position(|kept| kept.0 == TypeId::of::<T>()) {
            Some(index) => index,
            None => self.add::<T>()?,
        };
        let kept: &mut dyn Any = &mut *self.0[index].1;
        let [own] = kept.downcast_mut::<[T; 1]>().expect("a workspace is kept under its type");
        Ok(own)
    }

    #[cold]
    fn add<T: Workspace + Default>(&mut self) -> Result<usize> {
        self.0.try_reserve(1)?;
        self.0.push((TypeId::of::<T>(), try_box(T::default())?));
        Ok(self.0.len() - 1)
    }
}
