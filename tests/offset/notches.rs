//! Notches that are far finer than the distance, whose raw offset crosses itself n² times.

use gpci::{Error, Join, Offset, OffsetOptions};

use crate::common::shapes::notched_disc;

#[test]
fn too_many_crossings_are_refused() {
    for (join, distance) in [(Join::Bevel, 30.0), (Join::Mitre { limit: 4.0 }, -30.0)] {
        let options = OffsetOptions::default().with_join(join);
        let error = notched_disc(30_000).offset_into(distance, options, &mut Offset::new());
        assert!(matches!(&error, Err(Error::LimitExceeded(_))), "{error:?}");
        assert!(error.unwrap_err().to_string().contains("10 million self-crossings"));
    }
}
