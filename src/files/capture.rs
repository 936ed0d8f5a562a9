//! The library's scene and movement as a document.

use std::collections::HashMap;

use super::document::{Body, Document, Settings};
use super::error::{FileError, Result, ensure};
use super::figure::Figure;
use crate::{DEFAULT_RESOLUTION, Movement, Pose, Scene, Shape};

impl Document {
    /// A document of a scene and its movement, with no names yet.
    pub fn from_scene(scene: &Scene, movement: &Movement) -> Result<Document, FileError> {
        let mut document = Document::new(None, None);
        document.set_scene(scene, movement)?;
        Ok(document)
    }

    /// Takes in a changed scene and movement. Bodies keep their names by number, and their arcs if
    /// their shapes are as they were. The [robots](Document::set_robots) stay, and must still fit.
    pub fn set_scene(&mut self, scene: &Scene, movement: &Movement) -> Result<(), FileError> {
        if let Some(last) = movement.bodies().last() {
            scene.body(last)?;
        }
        let (mut figures, mut bodies) = (Vec::new(), Vec::new());
        bodies.try_reserve_exact(scene.bodies().len())?;
        let mut numbers = HashMap::new();
        for (new, number) in scene.bodies().iter().zip(0..) {
            let old = self.bodies.get(number as usize);
            let address = std::ptr::from_ref(new.shape().stored());
            let figure = *numbers.entry(address).or_insert(figures.len());
            if figure == figures.len() {
                figures.try_reserve(1)?;
                figures.push(self.figure_of(new.shape(), old)?);
            }
            let path = movement.path(number).to_vec();
            ensure!(
                path.is_empty() || !new.is_fixed(),
                "body {number} is fixed, so it cannot have a path"
            );
            bodies.push(Body {
                name: old.and_then(|old| old.name.clone()),
                figure,
                pose: scene.poses()[number as usize],
                path,
                mount: Some(new.mount()).filter(|&mount| mount != Pose::default()),
                parent: new.parent(),
                group: new.group(),
                margin: new.margin(),
                deviation: movement.deviation(number).into(),
                is_fixed: new.is_fixed(),
                is_off: !new.is_enabled(),
                category: Some(new.category()).filter(|&category| category != 1),
                mask: Some(new.mask()).filter(|&mask| mask != u64::MAX),
                tag: Some(new.tag())
                    .filter(|&tag| tag != 0 || old.is_some_and(|old| old.tag == Some(0))),
            });
        }
        super::robots::fit(&self.robots, &mut bodies)?;
        (self.figures, self.bodies) = (figures, bodies);
        self.settings = Settings {
            tolerance: scene.tolerance(),
            self_intersections: scene.self_intersections(),
            max_records: scene.max_records(),
            resolution: Some(movement.resolution()).filter(|&own| own != DEFAULT_RESOLUTION),
            may_part: movement.may_part(),
            budget: movement.budget(),
        };
        Ok(())
    }

    /// The figure that the body had, if `shape` still stands for it.
    fn figure_of(&self, shape: &Shape, old: Option<&Body>) -> Result<Figure> {
        let is_same = |figure: &&Figure| {
            figure.shape(self.max_error).is_ok_and(|own| own.rings().eq(shape.rings()))
        };
        let kept = old.map(|old| &self.figures[old.figure]).filter(is_same);
        kept.map_or_else(|| Figure::of_shape(shape), |figure| Ok(figure.clone()))
    }
}
