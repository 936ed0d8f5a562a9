//! A row of the table: one job, those who do it, and how their answers are compared.

/// What a contender found for one case.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    /// A yes as 1, a length, an area or a time; infinite for a clear movement.
    pub value: f64,
    /// The two bodies of each record.
    pub pairs: Vec<[u32; 2]>,
    /// From gpci, all of its answer as text, which tells any two doubles apart.
    pub whole: Option<String>,
    /// While this is off, a contender may leave its records in its own buffer.
    pub is_checked: bool,
}

impl Answer {
    pub fn copy_pairs(&mut self, pairs: impl Iterator<Item = [u32; 2]>) {
        if self.is_checked {
            self.pairs.extend(pairs);
        }
    }

    pub fn copy_whole(&mut self, whole: impl std::fmt::Debug) {
        if self.is_checked {
            self.whole = Some(format!("{whole:?}"));
        }
    }

    fn is_same_as(&self, other: &Answer) -> bool {
        self.value == other.value && self.pairs == other.pairs
    }

    pub fn distinct_pairs(&self) -> std::collections::BTreeSet<[u32; 2]> {
        self.pairs.iter().copied().collect()
    }
}

/// Answers the case of a given number, starting from an answer with no pairs. The cases come in order.
pub type Work = Box<dyn FnMut(usize, &mut Answer)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// gpci as a user gets it. It is the first of its row.
    Ours,
    /// gpci held to a lower instruction set, or another build of it.
    Twin,
    /// What the lead is measured against.
    Peer,
    /// Shown beside the peers: another method of gpci, or an unchecked loop.
    Yardstick,
}

pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    pub start: Box<dyn Fn() -> Work>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Same,
    /// The other contender is shown to have missed a contact.
    Missed,
    /// The other contender is wrong, at a graze that single precision cannot resolve.
    Grazed,
    Different,
}

impl From<bool> for Verdict {
    fn from(is_same: bool) -> Verdict {
        if is_same { Verdict::Same } else { Verdict::Different }
    }
}

/// Compares our answer to a case with another's.
pub type Judge = Box<dyn Fn(usize, &Answer, &Answer) -> Verdict>;

/// `fast` is to be at least `ratio` times as fast as `slow`.
pub struct Goal {
    pub fast: &'static str,
    pub slow: &'static str,
    pub ratio: f64,
}

pub struct Row {
    pub title: String,
    pub cases: usize,
    pub contenders: Vec<Contender>,
    pub judge: Judge,
    /// The lead to reach over the fastest peer.
    pub lead: Option<f64>,
    /// The most bytes that gpci is to take.
    pub memory: Option<f64>,
    pub goals: Vec<Goal>,
    /// Its column and its line in the table of other instruments.
    pub cell: Option<[&'static str; 2]>,
    /// gpci answers all the cases when it is asked for the first.
    pub is_batch: bool,
    /// Such a row is timed by the wall clock.
    pub has_threads: bool,
}

impl Row {
    /// A row whose answers must be the very same.
    pub fn new(title: impl Into<String>, cases: usize) -> Row {
        Row {
            title: title.into(),
            cases,
            contenders: Vec::new(),
            judge: Box::new(|_, ours, theirs| ours.is_same_as(theirs).into()),
            lead: None,
            memory: None,
            goals: Vec::new(),
            cell: None,
            is_batch: false,
            has_threads: false,
        }
    }

    pub fn with(
        mut self,
        name: &'static str,
        role: Role,
        start: impl Fn() -> Work + 'static,
    ) -> Row {
        self.contenders.push(Contender { name, role, start: Box::new(start) });
        self
    }

    pub fn judged(self, judge: impl Fn(usize, &Answer, &Answer) -> Verdict + 'static) -> Row {
        Row { judge: Box::new(judge), ..self }
    }

    pub fn lead(self, lead: f64) -> Row {
        Row { lead: Some(lead), ..self }
    }

    pub fn goal(mut self, fast: &'static str, slow: &'static str, ratio: f64) -> Row {
        self.goals.push(Goal { fast, slow, ratio });
        self
    }

    /// Runs every case on every contender. Gives each one's verdicts, or the first disagreement.
    pub fn check(&self, works: &mut [Work]) -> Result<Vec<Vec<Verdict>>, String> {
        let mut verdicts = vec![Vec::new(); works.len()];
        for case in 0..self.cases {
            let answer = |work: &mut Work| {
                let mut answer = Answer { is_checked: true, ..Answer::default() };
                work(case, &mut answer);
                answer.pairs.iter_mut().for_each(|pair| pair.sort_unstable());
                answer.pairs.sort_unstable();
                answer
            };
            let answers: Vec<Answer> = works.iter_mut().map(answer).collect();
            let ours = &answers[0];
            for (index, theirs) in answers.iter().enumerate().skip(1) {
                let Contender { name, role, .. } = self.contenders[index];
                let verdict = if role == Role::Twin || theirs.whole.is_some() {
                    (ours.is_same_as(theirs) && ours.whole == theirs.whole).into()
                } else {
                    (self.judge)(case, ours, theirs)
                };
                verdicts[index].push(verdict);
                if verdict == Verdict::Different {
                    let [ours, theirs] = differences(ours, theirs);
                    return Err(format!(
                        "{}, case {case}: gpci has {ours}, {name} {theirs}",
                        self.title
                    ));
                }
            }
        }
        Ok(verdicts)
    }
}

/// Two answers in brief: where both are whole, the stretch of text in which they first differ.
fn differences(ours: &Answer, theirs: &Answer) -> [String; 2] {
    let (Some(ours), Some(theirs)) = (&ours.whole, &theirs.whole) else {
        return [ours, theirs]
            .map(|answer| format!("{} with {} records", answer.value, answer.pairs.len()));
    };
    let same = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    [ours, theirs].map(|whole| format!("`{:.120}`", &whole[same.saturating_sub(80)..]))
}
