//! `delete_node` and `delete_nodes`.

use casteljau::{CubicBezier, Point, Reduced, Spline, distance};
use proptest::prelude::*;

use super::character::crosses_itself;
use super::simplify::polyline;
use crate::common::generate::{curve_and_t, spline};
use crate::common::*;

in_every_space!(
    deleting_any_node_gives_a_true_bound,
    deleting_a_selection_is_bounded_against_the_original,
    deleting_undoes_a_split
);

fn deleting_any_node_gives_a_true_bound<T: Real, const D: usize>() {
    check(60, (spline::<T, D>(4), any::<prop::sample::Index>()), |(input, index)| {
        let node = index.index(input.node_count());
        let Ok(Reduced { spline: output, error, .. }) = input.delete_node(node) else {
            return assert_eq!(input.node_count(), 1);
        };
        let others = input.nodes().enumerate().filter(|&(index, _)| index != node).map(|(_, point)| point);
        assert!(output.nodes().eq(others) && output.is_closed() == input.is_closed());
        let turned = if input.is_closed() && node == 0 { input.cut(1).0 } else { input.clone() };
        let dot = (output.segment_count() == 0).then(|| CubicBezier::line(output.start(), output.start()));
        let bounds = distance::frechet(turned.segments(), output.segments().chain(dot), error / T::of(100.0)).unwrap();
        assert!(bounds.lower <= error, "{bounds:?} against {error:?}");
    });
}

fn deleting_a_selection_is_bounded_against_the_original<T: Real, const D: usize>() {
    check(25, (spline::<T, D>(7), any::<u8>()), |(input, mask)| {
        let (selected, kept): (Vec<_>, Vec<_>) = (0..input.node_count()).partition(|node| mask >> (node % 8) & 1 == 1);
        let result = input.delete_nodes(selected.iter().copied());
        assert_eq!(result, input.delete_nodes(selected.iter().rev().chain(&selected).copied()));
        let Ok(Reduced { spline: output, error, .. }) = result else { return assert!(kept.is_empty()) };
        assert!(
            output.nodes().eq(kept.iter().map(|&node| input.node(node))) && output.is_closed() == input.is_closed()
        );
        let turned = if input.is_closed() { input.cut(kept[0]).0 } else { input.clone() };
        let dot = (output.segment_count() == 0).then(|| CubicBezier::line(output.start(), output.start()));
        let bounds = distance::frechet(turned.segments(), output.segments().chain(dot), error / T::of(50.0)).unwrap();
        assert!(bounds.lower <= error, "{bounds:?} against {error:?}");
        assert!(!selected.is_empty() || output == input && error == T::zero());
    });
}

fn deleting_undoes_a_split<T: Real, const D: usize>() {
    check(300, curve_and_t::<T, D>(), |(c, t)| {
        let pieces: [_; 2] = c.split(t).into();
        let reduced = Spline::from_segments(pieces).unwrap().delete_node(1).unwrap();
        assert!(reduced.spline.segment_count() == 1 && reduced.error.f64() <= rho(&pieces));
    });
    // A straight cubic keeps its handles too.
    check(200, (proptest::array::uniform::<_, D>(1.0..9.0), 0.1..0.45, 0.55..0.9, 0.1..0.9), |(way, a, b, t)| {
        let curve = CubicBezier::from([0.0, a, b, 1.0].map(|x| Point(way) * x)).cast::<T>();
        let pieces: [_; 2] = curve.split(T::of(t)).into();
        let back = Spline::from_segments(pieces).unwrap().delete_node(1).unwrap().spline.segment(0);
        assert!(back.p1.distance(curve.p1).max(back.p2.distance(curve.p2)).f64() <= 64.0 * rho(&pieces), "{back:?}");
    });
}

#[test]
fn deleting_a_smooth_node_makes_no_loop() {
    check(400, (proptest::array::uniform5((-9.0..9.0, -9.0..9.0)), 0.1..2.0), |(points, stretch): (_, f64)| {
        let ([a, b, handle, c, d], node) = (points.map(Point::from), Point::zero());
        let pair = [CubicBezier::new(a, b, handle, node), CubicBezier::new(node, handle * -stretch, c, d)];
        let output = Spline::from_segments(pair).unwrap().delete_node(1).unwrap().spline.segment(0);
        assert!(crosses_itself(&pair) || !crosses_itself(&[output]), "{output:?}");
    });
}

#[test]
fn deleting_leaves_no_end_against_the_curve() {
    let left = CubicBezier::new((8.213, -0.325), (6.632, 0.332), (-1.986, 8.215), (0.0, 0.0));
    let right = CubicBezier::new(left.p3, left.p2 * -0.1, (0.0, 0.0), (5.115, 0.894));
    let output = Spline::from_segments([left, right]).unwrap().delete_node(1).unwrap().spline.segment(0);
    assert!(output.subsegment(0.0..0.5).nearest(output.p3).unwrap().distance > 0.02, "{output:?}");
}

#[test]
fn a_smooth_neighbour_stays_smooth_when_it_is_doubled() {
    let lead = CubicBezier::line((-100.0, 0.0), (0.0, 0.0));
    let up = CubicBezier::new(lead.p3, (0.5, 0.0), (60.0, 230.0), (175.0, 229.0));
    let down = CubicBezier::new(up.p3, (175.0, 100.0), (300.0, 40.0), (353.0, 0.0));
    for dots in 0..3 {
        let doubles = std::iter::repeat_n(CubicBezier::line(lead.p3, lead.p3), dots);
        let path = Spline::from_segments([lead].into_iter().chain(doubles).chain([up, down])).unwrap();
        let forwards = path.delete_node(dots + 2).unwrap().spline.segment(dots + 1);
        let backwards = path.reverse().delete_node(1).unwrap().spline.segment(0).reverse();
        for arch in [forwards, backwards] {
            assert!(arch.p1.x() > 0.0 && arch.p1.y() == 0.0, "{dots} dots: {arch:?}");
        }
    }
}

#[test]
fn deleting_gives_the_best_cubic_with_the_tangents_kept() {
    check(12, (proptest::array::uniform5((-1.0..1.0, -1.0..1.0)), 0..4), |(jitter, kind)| {
        let [a, b, c, d, e] = jitter.map(Point::from);
        let mut left =
            CubicBezier::new((0.0, 0.0), Point([1.0, 2.5]) + a, Point([3.0, 4.0]) + b, Point([5.0, 4.0]) + c);
        let mut right = CubicBezier::new(left.p3, Point([7.0, 4.0]) + d, Point([9.0, 2.5]) + e, (10.0, 0.0));
        match kind {
            0 => left = CubicBezier::line(left.p0, left.p3),
            1 => right.p2 = right.p3,
            _ => {}
        }
        let reduced = Spline::from_segments([left, right]).unwrap().delete_node(1).unwrap();
        let (found, start, end) = (reduced.spline.segment(0), left.tangent(0.0).unwrap(), right.tangent(1.0).unwrap());
        assert!(found.tangent(0.0).unwrap().distance(start) < 1e-9 && found.tangent(1.0).unwrap().distance(end) < 1e-9);
        for (first, last) in (0..900).map(|i| (f64::from(i / 30) * 0.4, f64::from(i % 30) * 0.4)) {
            let rival = CubicBezier::new(left.p0, left.p0 + start * first, right.p3 - end * last, right.p3);
            assert!(reduced.error <= 1.15 * distance::hausdorff([left, right], [rival], 1e-3).unwrap().upper);
        }
    });
    let square = polyline::<f64>([[0., 0.], [4., 0.], [4., 4.], [0., 4.]]).into_closed();
    let triangle = square.delete_node(0).unwrap();
    assert_eq!(triangle.spline, polyline([[4., 0.], [4., 4.], [0., 4.]]).into_closed());
    assert!((triangle.error - 8f64.sqrt()).abs() < 1e-12);
}
