//! The names in `--pin` and `--fibre`, looked up.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use gpci::{Robots, Target};

pub fn pin(pins: &[(String, String)], robots: &Robots, targets: &mut [Target]) -> Result<()> {
    for (name, robot) in pins {
        let target = targets.iter_mut().find(|target| target.name == *name);
        let target = target.with_context(|| format!("--pin: no target is called {name:?}"))?;
        let number =
            robots.find(robot).with_context(|| format!("--pin: no robot is called {robot:?}"))?;
        let pinned = *target.robot.get_or_insert(number);
        let other = &robots[pinned as usize].name;
        ensure!(pinned == number, "--pin: target {name:?} is pinned to {other:?} already");
    }
    Ok(())
}

/// The robots that carry each kind.
pub fn fibres<'a>(
    lists: &'a [(String, String)],
    robots: &Robots,
) -> Result<BTreeMap<&'a str, Vec<u32>>> {
    let called = |name: &str| match robots.find(name) {
        Some(robot) => vec![robot],
        None => {
            (0..).zip(robots.iter()).filter(|(_, one)| one.model == name).map(|one| one.0).collect()
        }
    };
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    for (kind, list) in lists {
        // A name may have a comma in it.
        let names = if called(list).is_empty() { list.split(',').collect() } else { vec![&**list] };
        let carriers = kinds.entry(kind.as_str()).or_default();
        for name in names.into_iter().map(str::trim).filter(|name| !name.is_empty()) {
            let found = called(name);
            ensure!(!found.is_empty(), "--fibre: no robot or model is called {name:?}");
            carriers.extend(found);
        }
        carriers.sort_unstable();
        carriers.dedup();
    }
    Ok(kinds)
}
