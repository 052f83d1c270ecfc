//! Splines with each other and with themselves, and cutting them.

use std::ops::Range;

use casteljau::IntersectionKind::{self, Contact, Crossing, Overlap};
use casteljau::{CubicBezier, Error, Location, Point, Spline, SplineIntersection};
use proptest::prelude::*;

use crate::common::corpus::clutter;
use crate::common::generate::spline;
use crate::common::*;

in_both_precisions!(
    awkward_splines_miss_nothing,
    a_crossing_at_a_node_comes_once,
    a_ring_overlaps_its_parts_once,
    polygons_meet_as_drawn,
    rings_on_a_grid_cross_only_where_they_change_sides,
    corners_alternate_by_their_tangents_at_the_node,
    rings_with_details_near_rounding_cross_an_even_number_of_times,
    cut_parts_make_up_the_spline,
);

fn polyline<T: Real>(corners: &[(i32, i32)]) -> Spline<T> {
    let point = |(x, y): (i32, i32)| Point([x, y].map(|x| T::of(x.into())));
    Spline::from_segments(corners.windows(2).map(|pair| CubicBezier::line(point(pair[0]), point(pair[1])))).unwrap()
}

/// A simple closed curve of eight segments around a point near the origin.
fn blob<T: Real>(random: &mut Random) -> Spline<T> {
    let (phase, shift) = (random.between(0.0, 6.0), Point([random.unit(), random.unit()]) * 4.0);
    let ring = Spline::circle((0.0, 0.0), 10.0, 1e-4).unwrap();
    ring.map(|p| (p * (1.0 + 0.2 * (p.x() / 4.0 + phase).sin()) + shift).cast()).unwrap()
}

fn kinds<T>(hits: &[SplineIntersection<T>]) -> Vec<IntersectionKind> {
    hits.iter().map(|hit| hit.kind).collect()
}

fn holds<T: Real>(range: &Range<Location<T>>, is_reversed: bool, at: Location<T>) -> bool {
    let (start, end) = if is_reversed { (range.end, range.start) } else { (range.start, range.end) };
    if start <= end { start <= at && at <= end } else { start <= at || at <= end }
}

/// The intersections of two splines or of one, checked against those of every pair of segments.
fn checked<T: Real>(a: &Spline<T>, other: Option<&Spline<T>>) -> Vec<SplineIntersection<T>> {
    let (b, found) =
        (other.unwrap_or(a), other.map_or_else(|| a.self_intersections(), |b| a.intersections(b)).unwrap());
    let (delta, case) =
        (T::of(8.0) * a.rounding_allowance().max(b.rounding_allowance()), || format!("{found:?} {a:?} {other:?}"));
    assert!(found.is_sorted_by(|a, b| a.location <= b.location), "{}", case());
    for hit in &found {
        assert!(
            hit.point == a.eval(hit.location) && hit.point.distance(b.eval(hit.other_location)) <= delta,
            "{}",
            case()
        );
        assert!(holds(&hit.range, false, hit.location), "{}", case());
        assert!(holds(&hit.other_range, hit.is_reversed, hit.other_location), "{}", case());
        assert!(other.is_some() || hit.kind == Overlap || hit.location < hit.other_location, "{}", case());
    }
    for (i, first) in a.segments().enumerate() {
        for (j, second) in b.segments().enumerate().skip(if other.is_some() { 0 } else { i + 1 }) {
            for hit in first.intersections(&second).unwrap() {
                let places = [Location::from((i, hit.t)), Location::from((j, hit.other_t))];
                let is_held = |result: &SplineIntersection<T>, [s, t]: [Location<T>; 2]| {
                    holds(&result.range, false, s) && holds(&result.other_range, result.is_reversed, t)
                };
                // A contact's place depends on δ, which is that of the whole splines there and of two segments here.
                let is_about_there = |result: &SplineIntersection<T>| {
                    holds(&result.range, false, places[0])
                        || (result.location.segment == i
                            && hit.range.start <= result.location.t
                            && result.location.t <= hit.range.end)
                };
                let is_there = |result: &SplineIntersection<T>| {
                    is_held(result, places)
                        || (other.is_none() && is_held(result, [places[1], places[0]]))
                        || [result.location, result.range.start, result.range.end]
                            .iter()
                            .any(|&at| a.eval(at).distance(hit.point) <= delta)
                        || (hit.kind != Crossing && is_about_there(result))
                };
                let is_at_node = a.nodes().any(|node| node.distance(hit.point) <= T::of(4.0) * delta);
                assert!(found.iter().any(is_there) || (other.is_none() && is_at_node), "{places:?} {hit:?} {}", case());
            }
        }
    }
    let is_all_crossings = found.iter().all(|hit| hit.kind == Crossing);
    assert!(
        !(other.is_some() && a.is_closed() && b.is_closed() && is_all_crossings) || found.len() % 2 == 0,
        "{}",
        case()
    );
    found
}

fn awkward_splines_miss_nothing<T: Real>() {
    check(400, (spline::<T, 2>(6), any::<u64>()), |(a, seed)| {
        let mut random = Random(seed);
        let centre = a.eval((random.below(a.segment_count()), T::of([0.0, random.unit()][random.below(2)])));
        let turned = a.map(|p| centre + (p - centre) * T::of(0.6) + (p - centre).left() * T::of(0.8)).unwrap();
        assert!(!checked(&a, Some(&turned)).is_empty());
        checked(&a, Some(&clutter(&a, &mut random)));
        checked(&a, None);
    });
}

fn a_crossing_at_a_node_comes_once<T: Real>() {
    let mut random = Random(6);
    for _ in 0..200 {
        let (mut a, mut b) = (blob::<T>(&mut random), blob::<T>(&mut random));
        let found = checked(&a, Some(&b));
        assert!(found.len() % 2 == 0 && found.iter().all(|hit| hit.kind == Crossing));
        let Some(hit) = found.first() else { continue };
        if a.tangent(hit.location).unwrap().cross(b.tangent(hit.other_location).unwrap()).abs() < T::of(0.01) {
            continue;
        }
        // A node at the crossing, or some rounding errors away, in one spline and then in both.
        let mut nudged = |mut at: Location<T>| {
            at.t =
                (at.t + T::epsilon() * T::of(random.between(-1.0, 1.0).powi(3) * 1000.0)).max(T::zero()).min(T::one());
            at
        };
        let node = a.insert_node(nudged(hit.location)).unwrap();
        assert_eq!(kinds(&checked(&a, Some(&b))), kinds(&found));
        b.insert_node(nudged(hit.other_location)).unwrap();
        assert_eq!(kinds(&checked(&a, Some(&b))), kinds(&found));
        assert_eq!(kinds(&checked(&a.cut(node).0.into_closed(), Some(&b))), kinds(&found));
        assert_eq!(checked(&a, None), []);
    }
}

fn a_ring_overlaps_its_parts_once<T: Real>() {
    let mut random = Random(7);
    for _ in 0..100 {
        let ring = blob::<T>(&mut random);
        let (fine, delta) = (clutter(&ring, &mut random), T::of(8.0) * ring.rounding_allowance());
        let [from, to] = [(); 2].map(|()| (random.below(fine.segment_count()), T::of(random.unit())));
        let part = fine.part_between(from, to).unwrap();
        for (other, is_reversed) in [(part.clone(), false), (part.reverse(), true)] {
            let [hit] = &checked(&ring, Some(&other))[..] else { panic!("{:?}", ring.intersections(&other)) };
            assert_eq!((hit.kind, hit.is_reversed), (Overlap, is_reversed));
            assert!(
                ring.eval(hit.range.start).distance(part.start()) <= delta
                    && ring.eval(hit.range.end).distance(part.end()) <= delta
            );
        }
        let whole = checked(&ring, Some(&fine.cut(from.0).0.into_closed()));
        assert_eq!(kinds(&whole), [Overlap]);
        assert_eq!(whole[0].range, (0, T::zero()).into()..(ring.segment_count() - 1, T::one()).into());
    }
}

fn polygons_meet_as_drawn<T: Real>() {
    let square = polyline::<T>(&[(0, 0), (4, 0), (4, 0), (4, 4), (0, 4)]).into_closed();
    let with_square = |corners: &[(i32, i32)]| kinds(&checked(&square, Some(&polyline(corners))));
    assert_eq!(with_square(&[(-1, -1), (5, 5)]), [Crossing; 2]);
    assert_eq!(with_square(&[(-1, 1), (1, -1)]), [Contact]);
    assert_eq!(with_square(&[(3, -1), (4, 0), (5, 1)]), [Contact]);
    assert_eq!(with_square(&[(3, -1), (4, 0), (3, 1)]), [Crossing]);
    assert_eq!(with_square(&[(2, -1), (2, 0), (3, -1)]), [Contact]);
    assert_eq!(with_square(&[(2, -1), (2, 0)]), [Contact]);
    assert_eq!(with_square(&[(2, -1), (2, 0), (2, 0), (3, 1)]), [Crossing]);
    assert_eq!(with_square(&[(-1, 2), (0, 2), (0, 0), (1, 0), (4, 0), (4, 1), (5, 1)]), [Overlap]);
    assert_eq!(with_square(&[(1, 0), (3, 0), (2, 0)]), [Overlap; 2]);
    assert_eq!(with_square(&[(4, 4), (4, 4)]), [Contact]);
    let (spike, corner) = (polyline::<T>(&[(2, 0), (0, 0), (2, 0)]), polyline(&[(0, 1), (0, 0), (-1, 0)]));
    assert_eq!(kinds(&checked(&spike.into_closed(), Some(&corner.into_closed()))), [Contact]);
    // Each is shorter than δ, so that both of its nodes are within rounding of the shared one.
    let speck = |x: f64, y: f64| {
        let corners = [Point::zero(), Point([x, y])].map(|step| Point([T::one(); 2]) + step.cast() * T::epsilon());
        Spline::builder(corners[0]).line_to(corners[1]).close().unwrap()
    };
    for (x, y) in (0..25 * 25).map(|i| (f64::from(i % 25) - 12.0, f64::from(i / 25) - 12.0)) {
        assert!(!kinds(&checked(&speck(0.0, -12.0), Some(&speck(x, y)))).contains(&Crossing), "{x} {y}");
    }
    assert_eq!(square.intersections(&Spline::from_points([square.start()]).unwrap()), Ok(vec![]));

    let own = |path: Spline<T>| kinds(&checked(&path, None));
    assert_eq!(own(square), []);
    assert_eq!(own(polyline(&[(0, 0), (4, 0), (4, 4), (0, 0)])), [Contact]);
    assert_eq!(own(polyline(&[(0, 0), (2, 1), (2, -1), (-2, 1), (-2, -1)]).into_closed()), [Crossing]);
    assert_eq!(own(polyline(&[(0, 0), (2, 1), (2, -1), (0, 0), (-2, 1), (-2, -1)]).into_closed()), [Crossing]);
    assert_eq!(own(polyline(&[(0, 0), (2, 1), (2, -1), (0, 0), (-2, -1), (-2, 1)]).into_closed()), [Contact]);
    assert_eq!(own(polyline(&[(0, 0), (4, 0), (4, 4), (4, 0), (2, 0), (2, -2)])), [Overlap]);
    assert_eq!(own(polyline(&[(0, 0), (4, 0)]).into_closed()), [Overlap]);
    let drop = CubicBezier::new((0.0, 0.0), (9.0, 6.0), (-3.0, 6.0), (0.0, 0.0)).cast();
    assert_eq!(own(Spline::try_from(drop).unwrap().into_closed()), []);
}

/// On a small grid, tips, shared nodes, nodes on edges and tangencies are the rule.
fn rings_on_a_grid_cross_only_where_they_change_sides<T: Real>() {
    check(10_000, any::<u64>(), |seed| {
        let mut random = Random(seed);
        // The second and third grids are rounded, so that what touched now nearly does.
        let (unit, offset) = [([1.0, 0.0], 0.0), ([0.1, 0.0], 0.7), ([0.6, 0.8], 0.0)][random.below(3)];
        let (unit, curved_share) = (Point(unit), [0.0, 0.0, 0.5][random.below(3)]);
        let [a, b] = [(); 2].map(|()| {
            let point = |random: &mut Random| {
                (unit * random.below(4) as f64 + unit.left() * random.below(4) as f64 + Point([offset; 2])).cast::<T>()
            };
            let nodes: Vec<_> = (0..2 + random.below(3)).map(|_| point(&mut random)).collect();
            let segments = nodes.iter().zip(nodes.iter().cycle().skip(1)).map(|(&from, &to)| {
                let curve = CubicBezier::new(from, point(&mut random), point(&mut random), to);
                if random.unit() < curved_share { curve } else { CubicBezier::line(from, to) }
            });
            Spline::from_segments(segments).unwrap().into_closed()
        });
        let found = checked(&a, Some(&b));
        // Just before and after a crossing, the winding numbers of the other ring differ by one for each of its passes.
        let is_polygon = a.segments().chain(b.segments()).all(|segment| segment.is_line());
        for hit in found.iter().filter(|_| is_polygon) {
            let is_there = |other: &&SplineIntersection<T>| {
                let ends = [other.range.start, other.range.end];
                holds(&other.range, false, hit.location)
                    || ends.iter().any(|&end| a.eval(end).distance(hit.point).f64() < 1e-4)
            };
            let there: Vec<_> = found.iter().filter(is_there).collect();
            if there.iter().all(|other| other.kind == Crossing && other.location.segment == hit.location.segment) {
                let table = a.length_table(T::zero()).unwrap();
                let along = a.part_between((0, T::zero()), hit.location).unwrap().length(T::zero()).unwrap();
                let [before, after] = [-1.0, 1.0].map(|way| {
                    let length = (along.f64() + way * 3e-3 * unit.length()).rem_euclid(table.length().f64());
                    b.winding(a.eval(table.t_at_length(T::of(length)).unwrap())).unwrap()
                });
                assert_eq!((after - before).rem_euclid(2) as usize, there.len() % 2, "{hit:?} {a:?} {b:?}");
            }
        }
    });
}

/// Each ring leaves the common node by a short handle, and has turned far before it is clear of the other.
fn corners_alternate_by_their_tangents_at_the_node<T: Real>() {
    let ring = |[p1, p2, p3, p4, p5, p6]: [(f64, f64); 6]| {
        Spline::from_points([(0.0, 0.0), p1, p2, p3, p4, p5, p6]).unwrap().cast::<T>().unwrap().into_closed()
    };
    let a = ring([(0.00195, 0.0), (-0.481, -1.31), (0.825, 0.007), (1.74, 0.928), (0.325, -0.493), (0.575, -0.243)]);
    let b = ring([(0.00117, 0.00156), (0.759, -1.171), (0.49, 0.664), (0.301, 1.949), (0.59, -0.036), (0.54, 0.314)]);
    assert_eq!(kinds(&checked(&a, Some(&b))), [Contact, Crossing, Crossing, Crossing, Crossing]);
}

/// One ring starts on the other, or nearly. Their handles and segments have every length from a few roundings up.
fn rings_with_details_near_rounding_cross_an_even_number_of_times<T: Real>() {
    check(10_000, any::<u64>(), |seed| {
        let mut random = Random(seed);
        let (epsilon, start) = (T::epsilon().f64(), Point([[0.0, 3.0, 300.0][random.below(3)]; 2]));
        let rounding = epsilon * (1.0 + start.x());
        let step = |random: &mut Random| {
            let length =
                [0.0, 1.0, 1.0, epsilon.powf(random.unit()), 100.0 * rounding * random.unit()][random.below(5)];
            Point([(); 2].map(|()| random.between(-length, length)))
        };
        let ring = |start: Point<f64>, random: &mut Random| {
            let (mut pen, mut from) = (Spline::builder(start), start);
            for left in (0..1 + random.below(4)).rev() {
                let to = if left == 0 { start } else { from + step(random) };
                pen.cubic_to(from + step(random), to + step(random), to);
                from = to;
            }
            pen.close().unwrap()
        };
        let a = ring(start, &mut random);
        let on_a = a.eval((random.below(a.segment_count()), [0.0, random.unit()][random.below(2)]));
        let miss = Point([random.unit(), random.unit()]) * [0.0, 40.0 * rounding * random.unit()][random.below(2)];
        let [a, b] = [a, ring(on_a + miss, &mut random)].map(|ring| ring.cast::<T>().unwrap());
        let found = kinds(&a.intersections(&b).unwrap());
        assert!(found.len() % 2 == 0 || found.iter().any(|&kind| kind != Crossing), "{a:?} {b:?}");
    });
}

fn cut_parts_make_up_the_spline<T: Real>() {
    let path = polyline::<T>(&[(0, 0), (4, 0), (4, 4), (0, 4)]);
    let cuts = [(2, 0.5), (0, 1.0), (1, 0.0), (0, 0.0), (2, 1.0), (0, 0.5)].map(|(segment, t)| (segment, T::of(t)));
    let parts = [&[(0, 0), (2, 0)][..], &[(2, 0), (4, 0)], &[(4, 0), (4, 4), (2, 4)], &[(2, 4), (0, 4)]].map(polyline);
    assert_eq!(path.cut_at(cuts).unwrap(), parts);
    let ring = path.into_closed();
    let parts = [&[(2, 0), (4, 0), (4, 4), (2, 4)][..], &[(2, 4), (0, 4), (0, 0), (2, 0)]].map(polyline);
    assert_eq!(ring.cut_at([cuts[0], cuts[5]]).unwrap(), parts);
    assert_eq!(ring.cut_at([cuts[3], (3, T::one())]).unwrap(), [ring.cut(0).0]);
    assert_eq!(ring.cut_at(cuts.into_iter().take(0)).unwrap(), std::slice::from_ref(&ring));
    assert!(matches!(ring.cut_at([(0, T::nan())]), Err(Error::BadArgument { .. })));
}

#[test]
fn long_hatches_that_lie_between_each_other_finish() {
    // Nearly every two boxes meet, which would be ten billion pairs.
    let teeth = |shift: i32| (0..50_000).flat_map(move |i| [(4 * i + shift, 0), (4 * i + shift + 900_000, 900_000)]);
    let zigzag = polyline::<f64>(&teeth(0).collect::<Vec<_>>());
    assert_eq!(zigzag.self_intersections(), Ok(vec![]));
    assert_eq!(zigzag.intersections(&polyline(&[(0, 9), (400_000, 9)])).unwrap().len(), zigzag.segment_count());
}

#[test]
fn many_passes_over_one_segment_finish() {
    // Each overlap lies within the range of every other on the line, which would be five billion comparisons.
    let passes = polyline::<f64>(&(0..=100_000).map(|i| (i % 2, 0)).collect::<Vec<_>>());
    let line = polyline(&[(0, 0), (1, 0)]);
    for found in [line.intersections(&passes), passes.intersections(&line)] {
        assert_eq!(kinds(&found.unwrap()), [Overlap; 100_000]);
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_outlines_meet_their_copies() {
    fn run<T: Real>(path: &Spline<T>, random: &mut Random) {
        let shift = path.bounding_box().size() * T::of(0.1 * random.unit());
        checked(path, Some(&path.map(|p| p + shift).unwrap()));
        let is_simple = checked(path, None).is_empty();
        let same = kinds(&checked(path, Some(&clutter(path, random))));
        let is_large = path.bounding_box().size().length() > T::of(100.0) * path.rounding_allowance();
        assert!(!(is_simple && is_large) || same == [Overlap], "{same:?} {path:?}");
    }
    let mut random = Random(2);
    for path in corpus::splines().iter().filter(|path| path.segment_count() <= 100).step_by(3) {
        run(path, &mut random);
        run(&path.cast::<f32>().unwrap(), &mut random);
    }
}
