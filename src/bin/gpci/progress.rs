//! A bar on standard error, if that is a terminal.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish};

/// The bar is wiped when this is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(count: usize) -> Progress {
        let bar = ProgressBar::new(count as u64).with_finish(ProgressFinish::AndClear);
        bar.tick();
        Progress(bar)
    }

    pub fn advance(&self, count: usize) {
        self.0.inc(count as u64);
    }

    /// For the library to report to.
    pub fn follower(&self) -> impl FnMut(usize, usize) -> ControlFlow<()> {
        |done, count| {
            self.0.set_length(count as u64);
            self.0.set_position(done as u64);
            ControlFlow::Continue(())
        }
    }
}
