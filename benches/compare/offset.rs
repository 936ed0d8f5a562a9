//! Offsets through the C ABI beside `cavalier_contours`, and how their time grows with the input.
//!
//! Here, `cargo bench --bench offset` ends with a table of ratios. The rows that read ../shared are
//! left out where it is missing. The MIRADAS arm's dimensions are made up.

mod common;

use std::hint::black_box;
use std::time::{Duration, Instant};

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};
use common::outlines::{comb, outline_from_wkt, radial, straight};
use common::random::Random;
use criterion::Criterion;
use gpci::ArcVertex;

mod c_api {
    #![allow(unsafe_code)]

    use std::ffi::c_void;
    use std::ptr::{null, null_mut};

    use gpci::ArcVertex;

    type Handle = *mut c_void;

    unsafe extern "C" {
        fn gpci_outline_new_polygon(
            vertices: *const ArcVertex,
            count: usize,
            out: *mut Handle,
        ) -> i32;
        fn gpci_outline_offset(outline: Handle, distance: f64, out: Handle) -> i32;
        fn gpci_outline_free(outline: Handle);
        fn gpci_offset_new(out: *mut Handle) -> i32;
        fn gpci_offset_view_vertices(
            offset: Handle,
            out: *mut *const ArcVertex,
            count: *mut usize,
        ) -> i32;
        fn gpci_offset_free(offset: Handle);
    }

    pub struct Offsetter {
        outline: Handle,
        offset: Handle,
    }

    impl Offsetter {
        pub fn new(vertices: &[ArcVertex]) -> Self {
            let mut made = Offsetter { outline: null_mut(), offset: null_mut() };
            // SAFETY: a valid array and valid outputs.
            unsafe {
                assert_eq!(
                    gpci_outline_new_polygon(vertices.as_ptr(), vertices.len(), &mut made.outline),
                    0
                );
                assert_eq!(gpci_offset_new(&mut made.offset), 0);
            }
            made
        }

        pub fn offset(&mut self, distance: f64) -> &[ArcVertex] {
            let (mut vertices, mut count) = (null(), 0);
            // SAFETY: live handles; the view lasts as long as the borrow of `self`.
            unsafe {
                assert_eq!(gpci_outline_offset(self.outline, distance, self.offset), 0);
                assert_eq!(gpci_offset_view_vertices(self.offset, &mut vertices, &mut count), 0);
                std::slice::from_raw_parts(vertices, count)
            }
        }
    }

    impl Drop for Offsetter {
        fn drop(&mut self) {
            // SAFETY: each handle is freed once.
            unsafe {
                gpci_outline_free(self.outline);
                gpci_offset_free(self.offset);
            }
        }
    }
}
use c_api::Offsetter;

/// The least time per call over criterion's samples, which a busy machine disturbs least.
fn measure<T>(criterion: &mut Criterion, name: &str, mut work: impl FnMut() -> T) -> f64 {
    let mut least = f64::INFINITY;
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|calls| {
            let start = Instant::now();
            (0..calls).for_each(|_| drop(black_box(work())));
            let elapsed = start.elapsed();
            least = least.min(elapsed.as_secs_f64() / calls as f64);
            elapsed
        });
    });
    least
}

fn area(polyline: impl IntoIterator<Item = Polyline>) -> f64 {
    polyline.into_iter().map(|polyline| polyline.area()).sum()
}

fn compare(criterion: &mut Criterion, name: &str, vertices: &[ArcVertex], distance: f64) -> String {
    let mut peer = Polyline::new_closed();
    vertices.iter().for_each(|v| peer.add(v.point.x, v.point.y, v.bulge));
    let left = -distance * peer.area().signum();
    // The peer is given its index ready-made, as our outline is. At its default epsilons it loses
    // the outer loop of Norway.
    let index = peer.create_approx_aabb_index();
    let options = PlineOffsetOptions {
        aabb_index: Some(&index),
        pos_equal_eps: 1e-9,
        offset_dist_eps: 1e-8,
        ..Default::default()
    };
    let theirs = || peer.parallel_offset_opt(black_box(left), &options);

    let result = gpci::Outline::polygon(vertices).unwrap().offset(distance).unwrap();
    let our_area = area(result.rings().map(|ring| {
        let mut polyline = Polyline::new_closed();
        ring.vertices.iter().for_each(|v| polyline.add(v.point.x, v.point.y, v.bulge));
        polyline
    }));
    let agreement = area(theirs()).abs() / our_area;
    assert!((agreement - 1.0).abs() < 1e-9, "{name}: the areas differ by a factor of {agreement}");

    let mut offsetter = Offsetter::new(vertices);
    let ours =
        measure(criterion, &format!("{name}/gpci"), || offsetter.offset(black_box(distance)).len());
    let first = measure(criterion, &format!("{name}/gpci first call"), || {
        Offsetter::new(vertices).offset(distance).len()
    });
    let theirs = measure(criterion, &format!("{name}/cavalier"), theirs);
    let [ours_us, first_us, theirs_us] = [ours, first, theirs].map(|seconds| seconds * 1e6);
    format!(
        "{name:12} {ours_us:9.2} µs (first call {first_us:9.2}), cavalier {theirs_us:9.2} µs: {:.1}×",
        theirs / ours
    )
}

fn growth(
    criterion: &mut Criterion,
    name: &str,
    make: fn(usize) -> Vec<ArcVertex>,
    distance: f64,
) -> String {
    let [small, middle, large] = [1_000, 10_000, 100_000].map(|count| {
        let mut offsetter = Offsetter::new(&make(count));
        measure(criterion, &format!("{name}/{count}"), || offsetter.offset(distance).len())
    });
    format!(
        "{name:12} {:9.2} µs for 1,000 vertices, then {:.1}× and {:.1}×",
        small * 1e6,
        middle / small,
        large / middle
    )
}

fn wheel(count: usize) -> Vec<ArcVertex> {
    radial(count, &[100.0, 100.0, 70.0, 70.0])
}

fn spiked(count: usize) -> Vec<ArcVertex> {
    radial(count, &[100.0, 40.0])
}

fn rough(count: usize) -> Vec<ArcVertex> {
    let mut random = Random(1);
    radial(count, &(0..count).map(|_| random.between(99.0, 100.0)).collect::<Vec<_>>())
}

fn wavy(count: usize) -> Vec<ArcVertex> {
    let angles = (0..count).map(|index| std::f64::consts::TAU * index as f64 / count as f64);
    let radii = angles.map(|angle| (angle, 100.0 + 10.0 * (20.0 * angle).sin()));
    straight(radii.map(|(angle, radius)| (radius * angle.cos(), radius * angle.sin())))
}

fn main() {
    let criterion = &mut Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(250))
        .configure_from_args();
    let mut rows = Vec::new();
    let files = [
        ("arm", "miradas/arm", 2.0),
        ("DESI theta", "desi/theta", 0.05),
        ("Norway", "maps/norway", 0.1),
    ];
    for (name, file, distance) in files {
        if let Ok(text) = std::fs::read_to_string(common::shared(&format!("data/{file}.wkt"))) {
            let outline = outline_from_wkt(&text);
            rows.push(compare(criterion, name, &outline.vertices()[1..], distance));
        }
    }
    rows.push(compare(criterion, "comb", &comb(13), 0.8));
    rows.push(compare(criterion, "wheel", &wheel(40), 10.0));
    rows.push(compare(criterion, "spiked", &spiked(64), 10.0));
    rows.push(growth(criterion, "long comb", |count| comb(count / 4), 0.8));
    rows.push(growth(criterion, "fine wheel", wheel, 10.0));
    rows.push(growth(criterion, "fine spikes", spiked, 10.0));
    rows.push(growth(criterion, "rough disc", rough, 10.0));
    rows.push(growth(criterion, "wavy disc", wavy, 10.0));
    println!("{}", rows.join("\n"));
}
