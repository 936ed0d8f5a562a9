//! What was measured of a row.

use crate::measure;
use crate::row::{Role, Row, Verdict};

pub struct Timed {
    pub name: &'static str,
    pub role: Role,
    pub seconds: f64,
    pub verdicts: Vec<Verdict>,
}

pub struct Outcome {
    pub row: Row,
    pub timed: Vec<Timed>,
    pub tail: Option<f64>,
    /// Ours, and the fastest peer's.
    pub memory: Option<[f64; 2]>,
}

impl Outcome {
    pub fn measure(name: &str, row: Row) -> Result<Outcome, String> {
        let mut works: Vec<_> =
            row.contenders.iter().map(|contender| (contender.start)()).collect();
        let verdicts = row.check(&mut works)?;
        let times = measure::times(&row, &mut works);
        let timed = row.contenders.iter().zip(times).zip(verdicts);
        let timed = timed.map(|((who, seconds), verdicts)| Timed {
            name: who.name,
            role: who.role,
            seconds,
            verdicts,
        });
        let mut outcome = Outcome { timed: timed.collect(), row, tail: None, memory: None };
        if let Some(peer) = outcome.fastest_peer().filter(|_| outcome.row.lead.is_some()) {
            outcome.memory = Some(["gpci", peer.name].map(|who| measure::memory(name, who)));
        }
        let Row { cases, is_batch, cell, .. } = outcome.row;
        if cases > 2 && !is_batch && cell.is_none() {
            outcome.tail = measure::tail(&mut works[0], cases, outcome.ours());
        }
        Ok(outcome)
    }

    pub fn ours(&self) -> f64 {
        self.timed[0].seconds
    }

    pub fn fastest_peer(&self) -> Option<&Timed> {
        let peers = self.timed.iter().filter(|timed| timed.role == Role::Peer);
        peers.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    pub fn time_of(&self, name: &str) -> Option<f64> {
        self.timed.iter().find(|timed| timed.name == name).map(|timed| timed.seconds)
    }
}
