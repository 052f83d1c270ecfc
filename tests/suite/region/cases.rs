//! Shapes whose results are known, and inputs that are hard on purpose.

use std::f64::consts::{PI, TAU};

use casteljau::{Error, FillRule, Point, Region, Spline, svg};

use super::contract::{Tally, assert_components, degree, segment_count, segments};
use super::grids::assert_clips;
use crate::common::{Random, Real, bits, corpus, in_both_precisions};

in_both_precisions!(
    areas_are_those_of_geometry,
    untouched_contours_keep_their_bits,
    sharp_tips_stay_however_they_are_turned,
    cuts_without_a_junction_leave_no_node,
    contours_that_touch_stay_apart,
    pieces_keep_their_degree,
    near_copies_count_as_one,
    nothing_is_left_of_what_has_no_area,
    many_edges_through_one_point,
    chains_of_operations_do_not_pile_up_nodes,
    holes_go_to_their_own_outer_contour,
    clipping_gives_the_expected_parts,
    bad_input_is_refused,
);

const TOLERANCE: f64 = 1e-3;

fn path<T: Real>(data: &str) -> Vec<Spline<T>> {
    svg::parse(data, T::of(1e-5)).unwrap()
}

#[track_caller]
fn fill<T: Real>(contours: &[Spline<T>], rule: FillRule) -> Region<T> {
    let mut tally = Tally::default();
    let region = tally.fill("new", contours, rule, T::of(TOLERANCE));
    assert!(tally.untidy.is_empty());
    region
}

#[track_caller]
fn region<T: Real>(data: &str) -> Region<T> {
    fill(&path(data), FillRule::NonZero)
}

fn circle<T: Real>(x: f64, y: f64, radius: f64) -> Spline<T> {
    Spline::circle((x, y), radius, 1e-6).unwrap().cast().unwrap()
}

fn disc<T: Real>(x: f64, y: f64, radius: f64) -> Region<T> {
    fill(&[circle(x, y, radius)], FillRule::NonZero)
}

/// The union, the intersection, the difference and the xor, all checked.
#[track_caller]
fn combine<T: Real>(a: &Region<T>, b: &Region<T>) -> [Region<T>; 4] {
    let mut tally = Tally::default();
    let results = tally.combine("case", a, b, T::of(TOLERANCE));
    assert!(tally.untidy.is_empty());
    results
}

fn node_counts<T: Real>(region: &Region<T>) -> Vec<usize> {
    region.contours().iter().map(Spline::node_count).collect()
}

fn areas_are_those_of_geometry<T: Real>() {
    let lens = 2.0 * PI / 3.0 - 0.75f64.sqrt();
    let results = combine::<T>(&disc(0.0, 0.0, 1.0), &disc(0.6, 0.8, 1.0));
    for (result, area) in results.iter().zip([TAU - lens, lens, PI - lens, TAU - 2.0 * lens]) {
        assert!((result.area().f64() - area).abs() < 2e-5);
    }
    assert_eq!(results.each_ref().map(|result| result.contours().len()), [1, 1, 1, 2]);

    let [union, common, ..] = combine::<T>(&region("M0 0h4v4h-4z"), &region("M1 3h5v2h-5z"));
    assert_eq!(svg::write(common.contours()), svg::write(&path::<T>("M4 3V4H1V3Z")));
    let bounds = union.bounding_box().unwrap();
    assert_eq!((union.area().f64(), bounds.min.cast(), bounds.max.cast()), (23.0, Point([0.0; 2]), Point([6.0, 5.0])));
    assert_eq!([(5.0, 4.0), (5.0, 2.0)].map(|(x, y)| union.contains((T::of(x), T::of(y)))), [Ok(true), Ok(false)]);

    let star = path::<T>("M0 3H8L2 -2L4 6L6 -2Z");
    assert_eq!(node_counts(&fill(&star, FillRule::NonZero)), [10]);
    assert_eq!(node_counts(&fill(&star, FillRule::EvenOdd)), [3; 5]);
}

fn untouched_contours_keep_their_bits<T: Real>() {
    // Collinear nodes, a −0, extrema inside segments and just beside nodes, a hole, and a contour of one segment.
    let shape =
        path::<T>("M5 -0L7 0L9 0C12 -0.0001 12 9 9 8Q5 11 0.1 8C-3 5 3 3 0 0ZM4 3Q3 6 5 6L7 3ZM20 0C29 -4 29 4 20 0Z");
    let all_bits = |contours: &[Spline<T>]| -> Vec<Vec<_>> {
        contours.iter().map(|contour| contour.points().iter().copied().map(bits).collect()).collect()
    };
    let reversed: Vec<_> = shape.iter().map(Spline::reverse).collect();
    for (input, rule) in [(&shape, FillRule::NonZero), (&shape, FillRule::EvenOdd), (&reversed, FillRule::NonZero)] {
        assert_eq!(all_bits(&fill(input, rule).into_contours()), all_bits(&shape));
    }
    let whole = fill(&shape, FillRule::NonZero);
    let [union, _, difference, _] = combine(&whole, &disc(23.0, 1.0, 1.0));
    assert_eq!(all_bits(&union.contours()[..2]), all_bits(&shape[..2]));
    assert_eq!(all_bits(&difference.contours()[..2]), all_bits(&shape[..2]));
    assert_eq!(combine(&whole, &whole), [whole.clone(), whole.clone(), Region::default(), Region::default()]);
    assert_eq!(combine(&whole, &Region::default())[0], whole);
    assert_eq!(region::<T>("M0 0H4V3").contours(), path("M0 0H4V3Z"));
}

/// At some angles an extremum lies where the tip is thinner than the tolerance.
fn sharp_tips_stay_however_they_are_turned<T: Real>() {
    // A horn, whose sides have one tangent at the tip, and a segment with a cusp.
    for shape in path::<f64>("M0 0Q2 0 4 1L3 1Q2 0 0 0ZM1 0C0 1 1 1 0 0Z") {
        for angle in (0..1000).map(|step| TAU * f64::from(step) / 1000.0) {
            let turned = shape.map(|point| (point * angle.cos() + point.left() * angle.sin()).cast::<T>()).unwrap();
            let region = Region::new([&turned], FillRule::NonZero, T::of(TOLERANCE)).unwrap();
            assert_eq!(region.contours(), [turned], "{angle}");
        }
    }
}

fn cuts_without_a_junction_leave_no_node<T: Real>() {
    let square = region::<T>("M0 0h4v4h-4z");
    // A corner on a side, part of a side, and a longer side that overlaps one.
    for inner in ["M2 0l1 1h-2z", "M1 0h2v1h-2z"] {
        assert_eq!(combine(&region(inner), &square)[0].contours()[0].node_count(), 4);
    }
    for outer in ["M2 0l-1 -1h2z", "M1 0v-1h2v1z", "M2 0v-1h20v1z"] {
        assert_eq!(combine(&square, &region(outer))[2], square);
    }
    let around = region("M2 0h20v9h-30v-12h10z");
    assert_eq!([combine(&around, &square), combine(&square, &around)].map(|all| node_counts(&all[1])), [[4]; 2]);
    assert_eq!(combine(&square, &disc(2.0, 2.0, 2.0))[0], square);
    // A third shape crosses where two sides overlap, whichever of them comes first.
    let mut three = path::<T>("M1 0h2v1h-2zM0 0h4v4h-4zM2 -1h9v9h-9z");
    for _ in 0..3 {
        three.rotate_left(1);
        assert_eq!(node_counts(&fill(&three, FillRule::NonZero)), [8]);
    }
}

fn contours_that_touch_stay_apart<T: Real>() {
    let corners = path::<T>("M0 0h1v1h-1zM1 1h1v1h-1zM0 2h1v1h-1zM-1 1h1v1h-1z");
    assert_eq!(fill(&corners, FillRule::NonZero).contours(), corners);
    let tangent = [circle::<T>(0.0, 0.0, 2.0), circle(1.0, 0.0, 1.0).reverse(), circle(3.0, 0.0, 1.0)];
    let areas: Vec<_> = fill(&tangent, FillRule::NonZero).contours().iter().map(|c| c.signed_area().f64()).collect();
    assert_eq!(areas.iter().map(|area| (area / PI).round()).collect::<Vec<_>>(), [4.0, -1.0, 1.0]);
    assert_eq!(combine::<T>(&region("M0 0h4v4h-4z"), &disc(2.0, 2.0, 2.0))[2].contours().len(), 4);
}

fn pieces_keep_their_degree<T: Real>() {
    let [union, ..] = combine::<T>(&region("M0 0H9Q4.1 13.3 0 0Z"), &region("M3 -1C3 -5 8 -5 7.7 -1L5.3 9Z"));
    let degrees: Vec<_> = segments(union.contours()).iter().map(degree).collect();
    assert_eq!(degrees, [1, 1, 3, 1, 1, 2, 1, 1, 2]);
}

fn near_copies_count_as_one<T: Real>() {
    let shape = region::<T>("M0 0H9C12 0 12 9 9 8Q5 11 0 8C-3 5 3 3 0 0Z");
    let mut random = Random(1);
    for exponent in 4..17 {
        for direction in [Point([1.0, 0.0]), Point([0.0, -1.0]), Point([0.6, 0.8])] {
            let shift = (direction * 10f64.powi(-exponent)).cast();
            let copy = corpus::clutter(&shape.contours()[0], &mut random).map(|point| point + shift).unwrap();
            let copy = fill(&[copy], FillRule::NonZero);
            assert_eq!(combine(&shape, &copy), [shape.clone(), shape.clone(), Region::default(), Region::default()]);
            assert_eq!(segment_count(&combine(&copy, &shape)[0]), 4);
            Tally::default().combine("exact", &shape, &copy, T::zero());
        }
    }
    // Two approximations of one circle share no parameters.
    let turned = circle::<f64>(0.0, 0.0, 1.0).map(|p| (p * 0.6 + p.left() * 0.8).cast::<T>()).unwrap();
    assert!(combine(&disc(0.0, 0.0, 1.0), &fill(&[turned], FillRule::NonZero))[3].is_empty());
}

fn nothing_is_left_of_what_has_no_area<T: Real>() {
    for data in [
        "",
        "M0 0Z",
        "M1 1",
        "M0 0L5 2L2.5 1L10 4Z",
        "M0 0C9 9 -5 -5 4 4Z",
        "M0 0C1 5 7 5 8 0C7 5 1 5 0 0Z",
        "M0 0h4v4h-4zM0 0v4h4v-4z",
        "M0 0h9v0.0001h-9z",
        "M0 0Q5 5 9 0Q5 5.0003 0 0Z",
        // Too wide for a snap to cancel.
        "M0 0Q5 5 9 0Q5 5.001 0 0Z",
        "M0 0L4 4L9 0L4 4.0006Z",
        "M0 0h9v0.0005h-9z",
        "M0 0C9 0.0009 9 -0.0009 0 0Z",
    ] {
        let empty = region::<T>(data);
        assert!(empty.is_empty() && empty.area() == T::zero() && empty.bounding_box().is_none(), "{data}");
        assert!(empty.components().is_empty());
    }
    assert_eq!(node_counts(&region::<T>("M0 0H9H4V4H0V0.00001Z")), [4]);
}

/// With no tolerance the crossings are a cloud as small as the rounding, or a few times larger than the snap radius.
fn many_edges_through_one_point<T: Real>() {
    let mut random = Random(3);
    for (spread, squash) in [0.0, 3.0, 30.0, 100.0, 300.0].into_iter().flat_map(|s| [1.0, 1e-3, 1e-13].map(|q| (s, q)))
    {
        let mut blade = || {
            let centre = Point([(); 2].map(|()| 0.3 + spread * T::epsilon().f64() * random.unit()));
            let [a, b] = [(); 2].map(|()| Point([random.between(-1.0, 1.0), squash * random.between(-1.0, 1.0)]));
            let mut pen = Spline::builder(centre + a);
            pen.line_to(centre - a).line_to(centre - b).quadratic_to(centre, centre + b);
            pen.close().unwrap().cast::<T>().unwrap()
        };
        let mut contours: Vec<_> = (0..12).map(|_| blade()).collect();
        contours.extend(path("M0.1 -1L0.3 -1L0.3 1L0.7 1Z"));
        for rule in [FillRule::NonZero, FillRule::EvenOdd] {
            Tally::default().fill("blades", &contours, rule, T::zero());
        }
    }
}

fn chains_of_operations_do_not_pile_up_nodes<T: Real>() {
    let shape = region::<T>("M0 0H9C12 0 12 9 9 8Q5 11 0 8C-3 5 3 3 0 0Z");
    let (mut random, mut current) = (Random(2), shape.clone());
    for _ in 0..50 {
        let bite = disc(random.between(0.0, 11.0), random.between(0.0, 9.0), random.between(1.0, 3.0));
        let bitten = current.difference(&bite, T::of(TOLERANCE)).unwrap();
        current = bitten.union(&shape, T::of(TOLERANCE)).unwrap();
        assert_eq!(segment_count(&current), 4);
    }
    assert!(combine(&current, &shape)[3].is_empty());
}

fn holes_go_to_their_own_outer_contour<T: Real>() {
    // A hole that touches its outer contour, an island at its centre with a hole of its own, and a C around them all.
    let mut contours = [(0.0, 0.5), (1.0, 3.0), (0.0, 4.0), (0.0, 1.5)].map(|(x, r)| circle::<T>(x, 0.0, r)).to_vec();
    contours.extend(path("M9 5V7H-7V-7H9V-5H-5V5ZM-6.5 0h1v1h-1z"));
    let nested = fill(&contours, FillRule::EvenOdd);
    assert_components(&nested, T::of(TOLERANCE));
    let areas = |part: &Region<T>| part.contours().iter().map(|c| c.signed_area().f64().round()).collect::<Vec<_>>();
    assert_eq!(nested.components().iter().map(areas).collect::<Vec<_>>(), [[50.0, -28.0], [7.0, -1.0], [84.0, -1.0]]);
}

fn clipping_gives_the_expected_parts<T: Real>() {
    let frame = region::<T>("M0 0h8v8h-8zM2 2v4h4v-4z");
    for (data, inside, outside) in [
        ("M-4 4H12", "M0 4H2M6 4H8", "M-4 4H0M2 4H6M8 4H12"),
        // What runs along a contour is inside, and a touch cuts nothing.
        ("M12 2H-4", "M8 2H0", "M12 2H8M0 2H-4"),
        ("M-4 0.0001H12", "M0 0.0001H8", "M-4 0.0001H0M8 0.0001H12"),
        ("M-1 1L1 -1", "", "M-1 1L1 -1"),
        ("M1 3L2 2L3 1", "M1 3L2 2L3 1", ""),
        ("M1 1h6v6h-6z", "M1 1h6v6h-6z", ""),
        ("M1 1v-2h2v2z", "M3 0V1H1V0", "M1 0V-1H3V0"),
        ("M1 1H-3H1", "M1 1H0M0 1H1", "M0 1H-3H0"),
        ("M1 1M4 4", "M1 1", "M4 4"),
    ] {
        let (splines, tolerance) = (path::<T>(data), T::of(TOLERANCE));
        let found = [frame.clip(&splines, tolerance), frame.clip_outside(&splines, tolerance)];
        assert_eq!(
            found.map(|parts| svg::write_rounded(&parts.unwrap(), 5)),
            [inside, outside].map(|data| svg::write_rounded(&path::<T>(data), 5))
        );
    }
    let arch = path::<T>("M-1 1Q4.3 15 9.1 1");
    let parts = frame.clip(&arch, T::zero()).unwrap();
    assert!(!parts.is_empty() && parts.iter().flatten().all(|piece| degree(&piece) == 2));
    assert_eq!(Region::default().clip_outside(&arch, T::zero()).unwrap(), arch);
}

fn bad_input_is_refused<T: Real>() {
    let square = region::<T>("M1 1h4v4h-4z");
    for tolerance in [T::nan(), -T::one()] {
        assert_eq!(Region::new([], FillRule::NonZero, tolerance), Err(Error::BadTolerance));
        assert_eq!(square.xor(&square, tolerance), Err(Error::BadTolerance));
        assert_eq!(square.clip([], tolerance), Err(Error::BadTolerance));
    }
    assert!(matches!(square.contains((T::nan(), T::one())), Err(Error::BadArgument { .. })));
    assert_eq!(square.union(&square, T::infinity()), Ok(Region::default()));
    for factor in [T::max_value() / T::of(5.0), T::min_positive_value()] {
        let scaled = square.contours()[0].map(|point| point * factor).unwrap();
        assert_eq!(Region::new([&scaled], FillRule::NonZero, T::zero()), Err(Error::OutOfRange));
    }
}

fn polygon(corners: impl Iterator<Item = Point<f64>>) -> Spline<f64> {
    let points: Vec<_> = corners.flat_map(|corner| [corner; 3]).collect();
    Spline::from_points(points[1..points.len() - 1].iter().copied()).unwrap()
}

#[test]
fn large_drawings_have_the_expected_contours() {
    let ring = |x: u32, y: u32, radius| Spline::circle((f64::from(x), f64::from(y)), radius, radius / 1e3).unwrap();
    let grid: Vec<_> = (0..10_000).map(|i| ring(i % 100, i / 100, 0.6)).collect();
    let mesh = Region::new(&grid, FillRule::NonZero, 1e-6).unwrap();
    assert_eq!((mesh.contours().len(), mesh.components().len()), (1 + 99 * 99, 1));

    // All have one tangent at the origin.
    let nested: Vec<_> = (1..=5000).map(|i| ring(i, 0, f64::from(i))).collect();
    let crescents = Region::new(&nested, FillRule::EvenOdd, 1e-6).unwrap();
    assert_eq!((segment_count(&crescents), crescents.components().len()), (20_000, 2500));
}

#[test]
fn hairlines_of_a_fifth_of_the_tolerance_close() {
    let wall = region::<f64>("M0 0Q1 2 0 4H-4V0Z");
    for gap in [TOLERANCE / 5.0, -TOLERANCE / 5.0] {
        let arc = wall.contours()[0].segment(0).subsegment(0.8..0.3).map(|point| point + Point([gap, 0.0]));
        let patch = Spline::builder(arc.p0).cubic_to(arc.p1, arc.p2, arc.p3).line_to((3.0, 2.0)).close().unwrap();
        let [union, common, ..] = combine(&wall, &fill(&[patch], FillRule::NonZero));
        assert_eq!((node_counts(&union), common.is_empty()), (vec![7], true));
    }
}

#[test]
fn a_straight_cubic_shares_an_edge_with_a_line() {
    let halves = path::<f64>("M0 0C0.3 0.1 0.6 0.2 9 3H0ZM0 0H9V3Z");
    assert_eq!(node_counts(&Region::new(&halves, FillRule::EvenOdd, 1e-12).unwrap()), [4]);
    let spike = path::<f64>("M0 0C0.3 0.10000000000003 0.6 0.2 9 3Z");
    assert!(Region::new(&spike, FillRule::EvenOdd, 1e-12).unwrap().is_empty());
    let on_a_square = path::<f64>("M0 0C0.3 0.10000000000003 0.6 0.2 9 3L0 0V-1H-1V0Z");
    assert_eq!(node_counts(&Region::new(&on_a_square, FillRule::EvenOdd, 1e-12).unwrap()), [4]);
}

#[test]
fn retraced_lines_are_no_intersections() {
    let lines = polygon((0..50_000).map(|i| Point([3.0, 1.0]) * f64::from(i % 2)));
    assert_eq!(Region::new([&lines], FillRule::NonZero, 0.0), Ok(Region::default()));
}

fn chords(count: usize) -> Spline<f64> {
    let mut random = Random(4);
    polygon((0..count).map(|_| random.between(0.0, TAU)).map(|angle| Point([angle.cos(), angle.sin()])))
}

#[test]
fn too_many_intersections_are_refused() {
    let mut random = Random(4);
    let collinear = polygon((0..20_000).map(|_| Point([3.0, 1.0]) * random.unit()));
    for tangle in [chords(20_000), collinear] {
        let refusal = Region::new([&tangle], FillRule::EvenOdd, 1e-9);
        assert!(matches!(refusal, Err(Error::TooManyIntersections { limit: 1_160_000, .. })), "{refusal:?}");
    }
}

#[test]
fn a_scribble_is_clipped_however_often_it_crosses_itself() {
    let (scribble, half_plane) = (chords(20_000), region::<f64>("M0 -2H2V2H0Z"));
    let entries = scribble.segments().filter(|chord| chord.p0.x() < 0.0 && chord.p3.x() > 0.0).count();
    let parts = half_plane.clip([&scribble], 1e-9).unwrap();
    assert_eq!(parts.len(), entries + usize::from(scribble.start().x() > 0.0));
    assert!(parts.iter().flat_map(Spline::nodes).all(|node| node.x() > -1e-9));
    assert_clips(&disc(0.2, 0.0, 0.7), &[chords(300), chords(17).into_closed()], 1e-6);
}

#[test]
fn specks_are_clipped_like_any_segment() {
    let crawl = polygon((0..=4000).map(|i| Point([f64::from(i) / 1000.0, 0.5])));
    let parts = region::<f64>("M1 0h2v1h-2z").clip([&crawl], 0.1).unwrap();
    assert!(parts.len() == 1 && (parts[0].start().x() - 1.0).abs() < 0.1 && (parts[0].end().x() - 3.0).abs() < 0.1);
}

/// Long arcs with many vertices near them, of which those that touch must still be found.
#[test]
fn specks_along_an_arc_are_snapped_to_it() {
    let ring = Spline::circle((0.0, 0.0), 100.0, 1.0).unwrap();
    let wedge = |i: u8| {
        let [a, b] = [0.2, 0.8].map(|t| ring.eval((0, (f64::from(i) + t) / 60.0)) * (1.0 + 1e-6));
        Spline::builder(a).line_to(a * 1.1).line_to(b).line_to((a + b) * 0.45).close().unwrap()
    };
    let contours: Vec<_> = (0..60).map(wedge).chain([ring.clone()]).collect();
    let gear = fill(&contours, FillRule::NonZero);
    assert_eq!(node_counts(&gear), [4 + 3 * 60]);
    assert!(gear.contours()[0].nodes().all(|node| contours.iter().any(|contour| contour.nodes().any(|n| n == node))));
}
