//! Strokes, dashes and the offsets of cubics, against distances by brute force and against tiny-skia.

use crate::common::generate::{curve, spline, wild, wild_spline};
use crate::common::*;
use casteljau::{Cap, CubicBezier, Error, Join, Point, Spline, Stroke};
use proptest::prelude::*;

in_both_precisions!(
    round_strokes_are_what_is_within_half_the_width,
    a_hook_of_a_few_roundings_leaves_no_hole,
    butt_strokes_are_what_the_normals_sweep,
    closed_strokes_without_bevels_cover_the_round_one,
    offsets_follow_the_true_offset,
    no_bit_pattern_hangs,
    dashes_meant_for_corners_end_there,
    what_svg_defines_is_drawn,
    gentle_curves_keep_the_tolerance_on_both_sides,
);
in_every_space!(dashes_have_their_lengths);

fn round<T: Real>(width: f64) -> Stroke<T> {
    Stroke::new(T::of(width)).with_cap(Cap::Round).with_join(Join::Round)
}

fn polyline(nodes: &[(f64, f64)]) -> Spline<f64> {
    Spline::from_segments(nodes.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

/// The winding number, by halving each cubic until the ray to the right of the point plainly hits or misses it.
fn winding(outline: &[CubicBezier<f64>], point: Point<f64>) -> i32 {
    fn crossings(c: &CubicBezier<f64>, p: Point<f64>, depth: u32) -> i32 {
        let points = c.points();
        if points.iter().all(|q| q.y() > p.y())
            || points.iter().all(|q| q.y() <= p.y())
            || points.iter().all(|q| q.x() <= p.x())
        {
            0
        } else if depth == 0 || points.iter().all(|q| q.x() > p.x()) {
            i32::from(c.p3.y() > p.y()) - i32::from(c.p0.y() > p.y())
        } else {
            let (left, right) = c.split_half();
            crossings(&left, p, depth - 1) + crossings(&right, p, depth - 1)
        }
    }
    outline.iter().map(|c| crossings(c, point, 50)).sum()
}

fn outline_of<T: Real>(path: &Spline<T>, style: &Stroke<T>, tolerance: f64) -> Vec<CubicBezier<f64>> {
    let outlines = path.stroke(style, T::of(tolerance)).unwrap();
    assert!(outlines.iter().all(|outline| outline.is_closed() && outline.start() == outline.end()));
    brute::widen(outlines.iter().flat_map(Spline::segments))
}

/// Probes where faults would be: just inside and outside the boundary, beside the outline, and anywhere.
#[track_caller]
fn assert_round_stroke<T: Real>(path: &Spline<T>, width: f64, tolerance: f64, probes: usize, random: &mut Random) {
    let (curves, outline) = (brute::widen(path.segments()), outline_of(path, &round(width), tolerance));
    let wide = path.cast::<f64>().unwrap();
    let (radius, slack) = (width / 2.0, tolerance + 16.0 * T::epsilon().f64() * magnitude(&curves).max(width / 2.0));
    for probe in 0..probes {
        let (angle, c, t) =
            (random.between(0.0, 7.0), curves[random.below(curves.len())], random.between(-0.1, 1.1).clamp(0.0, 1.0));
        let anywhere = Point([angle.cos(), angle.sin()]);
        let normal =
            c.tangent(t).filter(|_| t > 0.0 && t < 1.0).map_or(anywhere, |along| along.left() * (angle - 3.5).signum());
        let point = match probe % 4 {
            0 => c.eval(t) + normal * (radius - 1.001 * slack),
            1 => c.eval(t) + normal * (radius + 1.001 * slack),
            2 => outline[random.below(outline.len())].eval(random.unit()) + anywhere * (slack * random.unit().powi(4)),
            _ => c.eval(t) + anywhere * (1.3 * radius * random.unit()),
        };
        let depth = radius - wide.nearest(point).unwrap().distance;
        if depth.abs() > slack && (winding(&outline, point) != 0) != (depth > 0.0) {
            let depth = radius - brute::distance_to(&curves, point, 0.0);
            panic!(
                "{point:?} is {} tolerances deep at width {width} and tolerance {tolerance} on {path:?}",
                depth / slack
            );
        }
    }
}

fn round_strokes_are_what_is_within_half_the_width<T: Real>() {
    check(500, (spline::<T, 2>(4), -2.5..1.0, -6.0..-1.5, any::<u64>()), |(path, width, tolerance, seed)| {
        let size = size(&path.segments().collect::<Vec<_>>()).max(magnitude(&[path.segment(0)]) * 1e-3).max(1e-15);
        assert_round_stroke(&path, size * 10f64.powf(width), size * 10f64.powf(tolerance), 400, &mut Random(seed));
    });
}

fn a_hook_of_a_few_roundings_leaves_no_hole<T: Real>() {
    let steps = proptest::array::uniform4(proptest::array::uniform2(-4..4));
    check(1000, (steps, any::<u64>()), |(steps, seed)| {
        let hook = steps.map(|step| step.map(|step| T::of(1.5) + T::epsilon() * T::of(f64::from(step))));
        assert_round_stroke(&Spline::try_from(CubicBezier::from(hook)).unwrap(), 0.01, 1e-6, 40, &mut Random(seed));
    });
}

fn closed_strokes_without_bevels_cover_the_round_one<T: Real>() {
    // All of this one is within half the width of its middle.
    let corners: Vec<_> = (0..40).map(|i| f64::from(i) * 0.157).map(|angle| (angle.cos(), angle.sin())).collect();
    let outline = outline_of(&polyline(&corners).into_closed().cast::<T>().unwrap(), &Stroke::new(T::of(6.0)), 1e-3);
    assert_ne!(winding(&outline, Point([0.01, 0.02])), 0);

    let point = || proptest::array::uniform2(-1.0..1.0);
    let sides = proptest::collection::vec((point(), point(), point(), any::<bool>()), 3..6);
    check(200, (sides, 0.1..2.0, any::<u64>()), |(sides, radius, seed): (Vec<_>, f64, _)| {
        let mut pen = Spline::builder((0.0, 0.0));
        for (first, last, end, is_line) in sides {
            _ = if is_line { pen.line_to(end) } else { pen.cubic_to(first, last, end) };
        }
        let (path, mut random) = (pen.close().unwrap(), Random(seed));
        let style = Stroke::new(T::of(2.0 * radius)).with_miter_limit(T::of(1e9));
        let outline = outline_of(&path.cast().unwrap(), &style, 1e-3);
        for _ in 0..200 {
            let nudge = Point([random.between(-0.01, 0.01), random.between(-0.01, 0.01)]);
            let point = outline[random.below(outline.len())].eval(random.unit()) + nudge;
            let is_deep = path.nearest(point).unwrap().distance < radius - 1.1e-3;
            assert!(!is_deep || winding(&outline, point) != 0, "{point:?} at radius {radius}");
        }
    });
}

fn butt_strokes_are_what_the_normals_sweep<T: Real>() {
    let point = || proptest::array::uniform2(-1.0..1.0);
    check(150, (proptest::array::uniform4(point()), 0.1..3.0, any::<u64>()), |(points, radius, seed)| {
        let (c, mut random) = (CubicBezier::<f64>::from(points).cast::<T>(), Random(seed));
        let (outline, c) =
            (outline_of(&Spline::try_from(c).unwrap(), &Stroke::new(T::of(2.0 * radius)), 1e-3), c.cast::<f64>());
        let normals: Vec<_> =
            (0..=4000).map(|i| f64::from(i) / 4000.0).map(|t| (c.eval(t), c.tangent(t).unwrap())).collect();
        let is_swept = |p: Point<f64>| {
            let ahead = |(foot, along): (Point<f64>, Point<f64>)| (p - foot).dot(along) > 0.0;
            normals.windows(2).any(|pair| ahead(pair[0]) != ahead(pair[1]) && p.distance(pair[0].0) < radius)
        };
        for _ in 0..40 {
            let p = c.eval(random.unit()) + Point([random.between(-radius, radius), random.between(-radius, radius)]);
            let filled = winding(&outline, p) != 0;
            let around =
                (0..16).map(|i| f64::from(i) * 0.393).map(|angle| p + Point([angle.cos(), angle.sin()]) * 2e-3);
            assert!([p].into_iter().chain(around).any(|q| is_swept(q) == filled), "{p:?} filled: {filled}");
        }
    });
}

#[track_caller]
fn assert_offset<T: Real>(c: &CubicBezier<T>, distance: f64, tolerance: f64) -> Spline<T> {
    let offset = c.offset(T::of(distance), T::of(tolerance)).unwrap();
    let (chain, wide) = (brute::widen(offset.segments()), c.cast::<f64>());
    let slack = tolerance + 16.0 * T::epsilon().f64() * magnitude(&[wide]).max(distance.abs());
    for t in (0..=40).map(|i| f64::from(i) / 40.0).filter(|&t| wide.derivative(t).length() > 0.1 * size(&[wide])) {
        // A handle that counts as retracted turns the normal a little, and the point slides along the offset.
        let truth = wide.eval(t) + wide.tangent(t).unwrap().left() * distance;
        assert!(brute::distance_to(&chain, truth, slack) <= slack, "{truth:?} at {t}");
    }
    for point in chain.iter().flat_map(|c| brute::samples(c, 3)) {
        assert!(brute::minimum(500, |t| (brute::eval(&wide, t).distance(point) - distance.abs()).abs()) <= slack);
    }
    offset
}

fn offsets_follow_the_true_offset<T: Real>() {
    check(200, (curve::<T, 2>(), -1.0..1.0, -5.0..-2.0), |(c, distance, exponent)| {
        if size(&[c]) > rho(&[c]) {
            assert_offset(&c, distance * size(&[c]), size(&[c]) * 10f64.powf(exponent));
        }
    });
}

fn dashes_have_their_lengths<T: Real, const D: usize>() {
    let pattern = proptest::collection::vec(prop_oneof![1 => Just(0.0), 5 => 0.02..0.5], 0..4);
    check(
        60,
        (spline::<T, D>(3), pattern, 0.02..0.5, -3.0..3.0),
        |(path, mut pattern, last, offset): (_, _, _, f64)| {
            let length_of = |path: &Spline<T, D>| path.segments().map(|c| brute::length(&c.cast(), 1.0)).sum::<f64>();
            let total = length_of(&path);
            if total <= 1e4 * path.rounding_allowance().f64() {
                return;
            }
            pattern.push(last);
            let lengths: Vec<T> = pattern.iter().map(|part| T::of(part * total)).collect();
            let dashes = path.dash(&lengths, T::of(offset * total), T::of(1e-7 * total)).unwrap();

            let (mut at, mut expected) = (-offset - 2.0 * pattern.iter().sum::<f64>() * 100.0, Vec::new());
            for (index, part) in pattern.iter().cycle().enumerate().take(2000) {
                if index % 2 == 0 && at + part >= 0.0 && at < 1.0 {
                    expected.push((at.max(0.0), (at + part).min(1.0) - at.max(0.0)));
                }
                at += part;
            }
            if let [first, .., last] = &mut expected[..]
                && path.is_closed()
                && first.0 == 0.0
                && last.0 + last.1 >= 1.0 - 1e-12
            {
                *first = (last.0, first.1 + last.1);
                expected.pop();
            }
            assert_eq!(dashes.len(), expected.len());
            let slack = 3e-7 * total + 8.0 * path.rounding_allowance().f64() + 400.0 * T::epsilon().f64() * total;
            for (dash, (start, length)) in dashes.iter().zip(expected) {
                assert!((length_of(dash) - length * total).abs() <= slack);
                assert!(
                    dash.start().distance(path.eval(path.t_at_length(T::of(start * total), T::zero()).unwrap())).f64()
                        <= slack
                );
            }
        },
    );
}

#[test]
fn dashes_meet_corners_and_seams_exactly() {
    let square = polyline(&[(0., 0.), (4., 0.), (4., 4.), (0., 4.)]).into_closed();
    assert_eq!(
        square.dash(&[4.0], 0.0, 1e-9).unwrap(),
        [polyline(&[(0., 0.), (4., 0.)]), polyline(&[(4., 4.), (0., 4.)])]
    );
    assert_eq!(square.dash(&[8.0, 8.0], 4.0, 1e-9).unwrap(), [polyline(&[(0., 4.), (0., 0.), (4., 0.)])]);
    assert_eq!(square.dash(&[0.0, 8.0], 0.0, 1e-9).unwrap(), [polyline(&[(0., 0.); 2]), polyline(&[(4., 4.); 2])]);
    for solid in [&[][..], &[20.0, 1.0]] {
        assert_eq!(square.dash(solid, 0.0, 1e-9).unwrap(), std::slice::from_ref(&square));
    }
    assert_eq!(square.dash(&[4.0, f64::MAX], -4.0, 1e-9).unwrap(), [polyline(&[(4., 0.), (4., 4.)])]);
    assert_eq!(square.dash(&[4.0, 0.0, 0.0, 8.0], 4.0, 1e-9).unwrap()[0], polyline(&[(0., 0.); 2]));
    assert_eq!(square.dash(&[1e-7], 0.0, 1e-9), Err(Error::TooManyDashes));
}

fn dashes_meant_for_corners_end_there<T: Real>() {
    let (near, far, side) = (129.4, 162.1, T::of(32.7));
    let style = Stroke::new(T::of(10.0)).with_dashes([side, side], T::zero());
    let square = polyline(&[(near, near), (far, near), (far, far), (near, far)]).into_closed();
    // To and fro, the rounding of the nodes adds up.
    let shuttle = polyline(&[(near, near), (far, near), (far, far), (far, near)].repeat(20));
    for (path, count) in [(square, 2), (shuttle, 40)] {
        let bars = path.cast::<T>().unwrap().stroke(&style, T::of(0.01)).unwrap();
        assert_eq!(bars.len(), count);
        for Point([width, height]) in bars.iter().map(|bar| bar.bounding_box().size().cast::<f64>()) {
            assert!((width.max(height) - 32.7).abs() < 0.01 && (width.min(height) - 10.0).abs() < 0.01);
        }
    }
}

fn what_svg_defines_is_drawn<T: Real>() {
    let corner = polyline(&[(0., 0.), (4., 0.), (4., 4.)]).cast::<T>().unwrap();
    let draw = |path: &Spline<T>, style: Stroke<T>| path.stroke(&style, T::of(0.01)).unwrap();
    assert_eq!(Stroke::default(), Stroke::new(T::one()));
    for zeros in [&[T::zero()][..], &[T::zero(); 2]] {
        assert_eq!(draw(&corner, Stroke::default().with_dashes(zeros, T::one())), draw(&corner, Stroke::default()));
        assert_eq!(corner.dash(zeros, T::one(), T::zero()).unwrap(), std::slice::from_ref(&corner));
    }
    for limit in [0.0, 0.5] {
        let bevelled = draw(&corner, Stroke::default().with_join(Join::Bevel));
        assert_eq!(draw(&corner, Stroke::default().with_miter_limit(T::of(limit))), bevelled);
    }
    for dot in [Spline::from_points([(0.0, 0.0)]).unwrap().into_closed(), polyline(&[(0., 0.); 2])] {
        for (offset, count) in [(0.0, 1), (0.5, 1), (1.0, 0), (1.5, 0), (2.0, 1), (-0.5, 0), (-1.5, 1)] {
            let style = round(1.0).with_dashes([T::one(); 2], T::of(offset));
            assert_eq!(draw(&dot.cast().unwrap(), style).len(), count, "at offset {offset}");
        }
    }
}

/// Curves like those of real artwork, with handles of any length, at widths up to and past their first fold.
fn gentle_curves_keep_the_tolerance_on_both_sides<T: Real>() {
    let handle = || (-1.1..1.1, -1.7..-0.1);
    check(300, (handle(), handle(), -2.5..0.3, -3.5..-0.6), |(first, last, radius, tolerance)| {
        let handle = |(angle, length): (f64, f64)| Point([angle.cos(), angle.sin()]) * 10f64.powf(length);
        let end = Point([1.0, 0.0]);
        let c = CubicBezier::new(Point::zero(), handle(first), end - handle(last), end).cast::<T>();
        let radius = 10f64.powf(radius);
        assert_offset(&c, radius, radius * 10f64.powf(tolerance));
        assert_offset(&c, -radius, radius * 10f64.powf(tolerance));
    });
}

#[test]
fn sharp_bends_and_folds_do_not_hide_between_samples() {
    for (points, distance, tolerance) in [
        ([[0.2413, -0.1797], [-0.1333, -0.9525], [0.4858, -0.1045], [-0.9847, -0.3585]], 0.0108, 0.00012),
        ([[0.8435, -0.6645], [0.6292, 0.1288], [0.6841, -0.9547], [-0.8255, -0.7868]], 0.0602, 0.00218),
        ([[0.0, 0.0], [0.4907, -0.2063], [0.97, -0.0123], [1.0, 0.0]], 0.7773, 0.00259),
    ] {
        let c = CubicBezier::<f64>::from(points);
        let offset = brute::widen(c.offset(distance, tolerance).unwrap().segments());
        for t in (0..=200).map(|i| f64::from(i) / 200.0) {
            let truth = c.eval(t) + c.tangent(t).unwrap().left() * distance;
            assert!(brute::distance_to(&offset, truth, tolerance) <= tolerance, "{points:?} at {t}");
        }
    }
}

#[test]
fn beside_a_short_handle_only_the_rounding_of_the_normal_adds_to_the_tolerance() {
    for (handle, tolerance) in [1e-3, 1e-5, 1e-7].into_iter().flat_map(|h| [(h, 1e-8), (h, 1e-10), (h, 1e-12)]) {
        let c = CubicBezier::new((8.5, -4.4), (8.5 - handle, -4.4), (4.5, -2.0), (4.5, -2.0));
        for (curve, side, distance) in [(c, 1.0, 4.0), (c, 1.0, -4.0), (c.reverse(), -1.0, 4.0)] {
            let offset = curve.offset(side * distance, tolerance).unwrap();
            let slack = tolerance + 8.0 * f64::EPSILON * f64::abs(distance) * size(&[c]) / handle;
            for t in (1..100).map(|i| 0.8f64.powi(i)) {
                let truth = c.eval(t) + c.tangent(t).unwrap().left() * distance;
                assert!(offset.nearest(truth).unwrap().distance <= slack, "{curve:?} to {tolerance} at {t}");
            }
        }
    }
}

#[test]
fn dots_take_the_shape_of_the_cap() {
    let area = |path: &Spline<f64>, cap| {
        path.stroke(&Stroke::new(2.0).with_cap(cap), 1e-6)
            .unwrap()
            .iter()
            .map(|outline| outline.signed_area().abs())
            .sum::<f64>()
    };
    let lone = Spline::from_points([(3.0, 3.0)]).unwrap();
    for dot in [polyline(&[(3., 3.); 2]), lone.clone().into_closed()] {
        assert_eq!((area(&dot, Cap::Butt), area(&dot, Cap::Square)), (0.0, 4.0));
        assert!((area(&dot, Cap::Round) - std::f64::consts::PI).abs() < 1e-5);
    }
    assert_eq!(area(&lone, Cap::Round), 0.0);
    let slanted = polyline(&[(0., 0.), (3., 4.)])
        .stroke(&Stroke::new(10.0).with_cap(Cap::Square).with_dashes([0.0, 9.0], 0.0), 0.01);
    assert!(slanted.unwrap()[0].bounding_box().max.distance(Point([7.0, 7.0])) < 1e-12);
}

#[test]
fn bad_styles_are_named() {
    let path = polyline(&[(0., 0.), (4., 0.)]);
    for (style, expected) in [
        (Stroke::new(-1.0), "width"),
        (Stroke::new(f64::INFINITY), "width"),
        (Stroke::new(1.0).with_miter_limit(-0.5), "miter limit"),
        (Stroke::new(1.0).with_miter_limit(f64::NAN), "miter limit"),
        (Stroke::new(1.0).with_dashes([1.0, -1.0], 0.0), "dash pattern"),
        (Stroke::new(1.0).with_dashes([f64::NAN], 0.0), "dash pattern"),
        (Stroke::new(1.0).with_dashes([1.0], f64::NAN), "dash offset"),
    ] {
        assert!(
            matches!(path.stroke(&style, 0.1), Err(Error::BadArgument { name, .. }) if name == expected),
            "{style:?}"
        );
    }
    assert_eq!(path.stroke(&Stroke::new(1.0), -1.0), Err(Error::BadTolerance));
    assert_eq!(path.dash(&[1.0], 0.0, f64::NAN), Err(Error::BadTolerance));
    assert_eq!(path.stroke(&Stroke::new(0.0), 0.1), Ok(Vec::new()));
    assert!(CubicBezier::line((1.0, 1.0), (1.0, 1.0)).offset(1.0, 0.1).is_err());
    let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    assert!(matches!(arch.offset(1e300, 0.0), Err(Error::BadArgument { name: "distance", .. })));
    let dot = polyline(&[(1., 1.); 2]);
    for (path, distance, limit, expected) in
        [(&path, f64::NAN, 4.0, "distance"), (&path, 1.0, -1.0, "miter limit"), (&dot, 1.0, 4.0, "curve to offset")]
    {
        let result = path.offset(distance, Join::Miter, limit, 0.1);
        assert!(matches!(result, Err(Error::BadArgument { name, .. }) if name == expected));
    }
}

fn no_bit_pattern_hangs<T: Real>() {
    check(
        300,
        (wild_spline::<T, 2>(), wild::<T>(), wild::<T>(), wild::<T>(), 0..4),
        |(path, width, tolerance, dash, kind)| {
            let style = match kind {
                0 => round(width.f64()),
                // Fewer dashes than the limit can still take minutes.
                1 if path.length(T::infinity()).is_ok_and(|length| !(100.0..1e8).contains(&(length / dash).f64())) => {
                    Stroke::new(width).with_dashes([dash], width)
                }
                _ => Stroke::new(width).with_cap(Cap::Square),
            };
            let results =
                path.stroke(&style, tolerance).into_iter().flatten().chain(path.segment(0).offset(width, tolerance));
            let results =
                results.chain(path.offset(width, style.join, style.miter_limit, tolerance).into_iter().flatten());
            assert!(results.into_iter().all(|outline| outline.points().iter().all(|p| p.is_finite())));
        },
    );
}

/// tiny-skia's own stroke of a path, on a canvas of 300 × 300.
fn render(path: &Spline<f64>, style: &Stroke<f64>) -> tiny_skia::Pixmap {
    use tiny_skia::{LineCap, LineJoin};
    let mut pen = tiny_skia::PathBuilder::new();
    pen.move_to(path.start().x() as f32, path.start().y() as f32);
    for c in path.segments().map(|c| c.cast::<f32>()) {
        if c.is_line() {
            pen.line_to(c.p3.x(), c.p3.y());
        } else {
            pen.cubic_to(c.p1.x(), c.p1.y(), c.p2.x(), c.p2.y(), c.p3.x(), c.p3.y());
        }
    }
    if path.is_closed() {
        pen.close();
    }
    let pattern = style.dash_pattern.repeat(2).iter().map(|&length| length as f32).collect();
    let stroke = tiny_skia::Stroke {
        width: style.width as f32,
        miter_limit: style.miter_limit as f32,
        line_cap: [LineCap::Butt, LineCap::Square, LineCap::Round][style.cap as usize],
        line_join: [LineJoin::Miter, LineJoin::Bevel, LineJoin::Round][style.join as usize],
        dash: tiny_skia::StrokeDash::new(pattern, style.dash_offset as f32),
    };
    let mut pixmap = tiny_skia::Pixmap::new(300, 300).unwrap();
    pixmap.stroke_path(
        &pen.finish().unwrap(),
        &tiny_skia::Paint::default(),
        &stroke,
        tiny_skia::Transform::identity(),
        None,
    );
    pixmap
}

#[test]
fn every_style_matches_an_independent_renderer() {
    let mut pen = Spline::builder((50.0, 60.0));
    pen.line_to((240.0, 50.0)).line_to((120.0, 110.0)).cubic_to((200.0, 120.0), (260.0, 160.0), (240.0, 240.0));
    pen.line_to((190.0, 200.0)).quadratic_to((120.0, 260.0), (60.0, 210.0));
    let caps = [Cap::Butt, Cap::Square, Cap::Round];
    let joins = [(Join::Miter, 4.0), (Join::Miter, 1.3), (Join::Miter, 10.0), (Join::Bevel, 4.0), (Join::Round, 4.0)];
    let patterns = [(&[][..], 0.0), (&[47.0, 29.0], 13.0), (&[61.0, 23.0, 37.0], -50.0)];
    for path in [pen.finish().unwrap(), pen.close().unwrap()] {
        for (cap, (join, limit), (pattern, offset)) in
            (0..45).map(|i| (caps[i % 3], joins[i / 3 % 5], patterns[i / 15]))
        {
            let style =
                Stroke::new(16.0).with_cap(cap).with_join(join).with_miter_limit(limit).with_dashes(pattern, offset);
            let (outline, pixmap) = (outline_of(&path, &style, 0.01), render(&path, &style));
            let mut inked = 0;
            for (x, y) in (1..299).step_by(2).flat_map(|x| (1..299).step_by(2).map(move |y| (x, y))) {
                // Only pixels whose neighbours agree are clear of the edge in both renderings.
                let alpha = |i: u32| pixmap.pixel(x + i % 3 - 1, y + i / 3 - 1).unwrap().alpha();
                if (0..9).all(|i| alpha(i) == 255) || (0..9).all(|i| alpha(i) == 0) {
                    let filled = winding(&outline, Point([f64::from(x) + 0.5, f64::from(y) + 0.5])) != 0;
                    assert_eq!(filled, alpha(4) == 255, "at {x}, {y} with {style:?}");
                    inked += usize::from(filled);
                }
            }
            assert!(inked > 500);
        }
    }
}

#[test]
fn a_curve_that_pauses_leaves_no_crack() {
    let pausing = Spline::from_points([(0.0, 0.0), (0.0, -1.0), (0.0, -0.5), (0.0, -0.75)]).unwrap();
    for tolerance in [1e-2, 2.8e-4, 1e-5] {
        let outline = outline_of(&pausing, &round(1.0), tolerance);
        for (x, step) in (-200..200).flat_map(|step| [(-0.45, step), (0.45, step)]) {
            assert_ne!(winding(&outline, Point([x, -2.0 / 3.0 + f64::from(step) * tolerance / 200.0])), 0);
        }
    }
}

#[test]
fn reported_inputs() {
    let flat = CubicBezier::new((602.469, 286.585), (641.975, 286.585), (562.963, 286.585), (562.963, 286.585));
    let bounds = Spline::try_from(flat).unwrap().stroke(&round(1.0), 0.001).unwrap()[0].bounding_box();
    assert!(
        bounds.min.distance(Point([562.463, 286.085])) <= 1e-3
            && bounds.max.distance(Point([614.03068, 287.085])) <= 1e-3
    );
    assert_round_stroke(&Spline::try_from(flat).unwrap(), 1.0, 0.001, 2000, &mut Random(11));

    for (points, distance, left, right) in [
        (
            [[51., 0.], [-0.0859375, 161.640625], [0., 164.], [0., 164.]],
            8.0,
            [[43.37190166612317, -2.410833011368805], [-7.994698489747159, 164.29119762711]],
            [[58.62809833387683, 2.410833011368805], [7.994698489747159, 163.70880237289]],
        ),
        (
            [
                [120., 79.63967819396663],
                [173.33333333333331, 118.72659522329167],
                [226.66666666666669, 109.84371034788978],
                [272., 85.57546366477419],
            ],
            20.0,
            [[108.1774860042796, 95.77126716780909], [281.43914881510824, 103.20789031700335]],
            [[131.8225139957204, 63.508089220124184], [262.56085118489176, 67.94303701254503]],
        ),
        (
            [[0., 0.], [0., 0.], [-0.136231, 0.066667], [-0.136231, 0.066667]],
            0.25,
            [[-0.10988923461161798, -0.22455368203721973], [-0.24612023461161797, -0.15788668203721973]],
            [[0.10988923461161798, 0.22455368203721973], [-0.026341765388382007, 0.29122068203721974]],
        ),
    ] {
        for (distance, [start, end]) in [(distance, left), (-distance, right)] {
            let offset = assert_offset(&CubicBezier::<f64>::from(points), distance, 0.01);
            assert!(offset.start().distance(Point(start)) < 1e-12 && offset.end().distance(Point(end)) < 1e-12);
        }
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs the corpus"]
fn corpus_strokes_are_what_is_within_half_the_width() {
    let mut random = Random(12);
    for (index, path) in corpus::splines().iter().enumerate() {
        let (size, probes) = (path.bounding_box().size().length().max(1e-9), 40 * path.segment_count().min(50));
        for (width, tolerance) in [(0.02, 1e-3), (0.5, 1e-3), (0.02, 1e-4), (0.5, 1e-4)] {
            assert_round_stroke(path, width * size, tolerance * size, probes, &mut random);
            if index % 8 == 0 {
                assert_round_stroke(&path.cast::<f32>().unwrap(), width * size, tolerance * size, probes, &mut random);
            }
        }
    }
}
