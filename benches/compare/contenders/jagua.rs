//! The collision detection engine of `jagua-rs`, which works in floats.

use std::sync::Arc;

use gpci::Pose;
use jagua_rs::collision_detection::hazards::filter::HazardFilter;
use jagua_rs::collision_detection::hazards::{BasicHazardEntity as Entity, HazKey, Hazard};
use jagua_rs::collision_detection::{CDEConfig, CDEngine};
use jagua_rs::geometry::fail_fast::{SPSurrogate, SPSurrogateConfig};
use jagua_rs::geometry::geo_traits::{Transformable, TransformableFrom};
use jagua_rs::geometry::primitives::{Point, Rect, SPolygon};
use jagua_rs::geometry::{DTransformation, Transformation};

use crate::petal::Petal;
use crate::row::Work;

/// The engine must have a container, but need not spend time on it.
struct NoContainer;

impl HazardFilter<Entity> for NoContainer {
    fn is_irrelevant(&self, _: HazKey, entity: &Entity) -> bool {
        matches!(entity, Entity::Exterior)
    }
}

fn convert(pose: Pose) -> Transformation {
    DTransformation::new(pose.angle as f32, (pose.x as f32, pose.y as f32)).compose()
}

fn polygon(points: &[gpci::Point]) -> SPolygon {
    SPolygon::new(points.iter().map(|p| Point(p.x as f32, p.y as f32)).collect()).unwrap()
}

/// The inscribed circles ("poles") that cover `share` of phi are tried before its outline is placed.
pub fn would_collide(petal: &'static Petal, share: f32) -> Work {
    let config = SPSurrogateConfig {
        n_pole_limits: [(100, 0.0), (20, 0.75), (10, 0.9)],
        ff_pole_area_ratio: share,
    };
    let shapes = petal.outlines.each_ref().map(|outline| polygon(outline));
    let field = Rect::try_new(-1e3, -1e3, 1e3, 1e3).unwrap();
    let container = SPolygon::new(field.corners().to_vec()).unwrap();
    let mut hazards = vec![Hazard::new(Entity::Exterior, Arc::new(container))];
    for (idx, &pose) in petal.standing.iter().enumerate() {
        let placed = shapes[idx % 2].transform_clone(&convert(pose));
        hazards.push(Hazard::new(Entity::Hole { idx }, Arc::new(placed)));
    }
    let engine = CDEngine::new(field, hazards, CDEConfig { item_surrogate_config: config });
    // The poles are kept apart from the outline, or placing it would place them all.
    let [_, phi] = shapes;
    let (poles, mut placed) = (SPSurrogate::new(&phi, config).unwrap(), phi.clone());
    Box::new(move |case, answer| {
        let pose = convert(petal.trials[case].1);
        let collides = share > 0.0
            && engine.detect_surrogate_collision(&poles, &pose, &NoContainer)
            || engine.detect_poly_collision(placed.transform_from(&phi, &pose), &NoContainer);
        answer.value = collides.into();
    })
}
