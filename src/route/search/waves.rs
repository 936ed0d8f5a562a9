//! Work on many robots at once, with the same result on any number of threads.
//!
//! A wave holds tasks whose robots cannot touch each other's. So they are done side by side against
//! the state as it was, and their results are then taken in order.

use std::sync::{Mutex, PoisonError};

use super::field::Field;
use super::replan::{Outcome, Worker};
use super::state::State;
use super::task::Task;
use crate::Result;
use crate::memory::{TryGrow, try_collect};
use crate::threads::{MOST_THREADS, together};

/// Starting a thread pays for this many tasks.
const TASKS_PER_THREAD: usize = 2;

pub(super) struct Crew {
    workers: Vec<Worker>,
    threads: usize,
    /// For each robot, the last wave in which it or a neighbour had a task.
    taken: Vec<u64>,
    wave: u64,
}

impl Crew {
    pub fn new(field: &Field, threads: usize) -> Result<Crew> {
        let taken = try_collect(field.agents.iter().map(|_| 0))?;
        Ok(Crew { workers: Vec::new(), threads: threads.clamp(1, MOST_THREADS), taken, wave: 0 })
    }

    pub fn begin_wave(&mut self) {
        self.wave += 1;
    }

    pub fn is_taken(&self, agent: u32) -> bool {
        self.taken[agent as usize] == self.wave
    }

    /// Takes these robots into the wave, unless one can touch a robot that is in it.
    pub fn admit(&mut self, field: &Field, agents: &[u32]) -> bool {
        if agents.iter().any(|&agent| self.is_taken(agent)) {
            return false;
        }
        for &agent in agents {
            self.taken[agent as usize] = self.wave;
            for &pair in &field.agents[agent as usize].pairs {
                self.taken[field.other(pair, agent) as usize] = self.wave;
            }
        }
        true
    }

    pub fn run(&mut self, field: &Field, state: &State, tasks: &[Task]) -> Result<Vec<Outcome>> {
        let threads = (tasks.len() / TASKS_PER_THREAD).clamp(1, self.threads);
        let lacking = threads.saturating_sub(self.workers.len());
        self.workers.try_extend((0..lacking).map(|_| Worker::default()))?;
        let mut outcomes = try_collect(tasks.iter().map(|_| Outcome::default()))?;
        let store = Mutex::new(tasks.iter().zip(&mut outcomes));
        let work = |worker: &mut Worker| {
            let next = || store.lock().unwrap_or_else(PoisonError::into_inner).next();
            std::iter::from_fn(next).try_for_each(|(task, outcome)| {
                worker.run(field, state, task).map(|own| *outcome = own)
            })
        };
        if let Some((own, helpers)) = self.workers[..threads].split_first_mut() {
            together(helpers, work, || work(own))?;
        }
        Ok(outcomes)
    }
}
