//! Reading and writing SVG path data.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::common::generate::{spline, wild_spline};
use crate::common::*;
use casteljau::svg::{self, ParseErrorKind::*};
use casteljau::{CubicBezier, Point, Spline};
use proptest::collection::vec;
use proptest::prelude::*;

in_both_precisions!(
    writing_reads_back_to_the_same_bits,
    quadratics_are_written_as_quadratics,
    numbers_have_the_digits_of_the_standard_library,
    compact_data_draws_the_rounded_points,
    damaged_data_is_refused_or_finite,
    reported_arcs,
    #[ignore = "needs the corpus"]
    corpus_paths_read_and_write,
);

fn rewritten<T: Real>(data: &str) -> String {
    svg::write(&svg::parse::<T>(data, T::of(0.01)).unwrap())
}

#[test]
fn the_whole_grammar() {
    for (data, expected) in [
        ("", ""),
        (" \t\r\n\x0c", ""),
        ("m1 2 3 4 5 6M1 1 2 2", "M1 2L4 6L9 12M1 1L2 2"),
        ("M1,2H3 4V5h-1v-1", "M1 2L3 2L4 2L4 5L3 5L3 4"),
        ("M0 0c1 2 3 5 5 5s4 1 5 0", "M0 0C1 2 3 5 5 5C7 5 9 6 10 5"),
        ("M0 0L1 1S4 1 5 0", "M0 0L1 1C1 1 4 1 5 0"),
        ("M0 0q1 2 2 0t2 0 2 0", "M0 0Q1 2 2 0Q3 -2 4 0Q5 2 6 0"),
        ("M0 0C1 2 3 5 5 5T8 2", "M0 0C1 2 3 5 5 5Q5 5 8 2"),
        ("M0 0Q1 2 2 0S4 1 5 0", "M0 0Q1 2 2 0C2 0 4 1 5 0"),
        ("M+1.e1-.5E+1.5.5", "M10 -5L0.5 0.5"),
        ("M0 0A0 5 0 0 ,1 , 3\x0c4", "M0 0L3 4"),
        ("M1 1zm1 1z", "M1 1ZM2 2Z"),
    ] {
        assert_eq!(rewritten::<f64>(data), expected, "{data}");
    }
}

#[test]
fn reported_data() {
    assert_eq!(rewritten::<f32>("M 1.6e-9 1.4e-4 L 10 0 L 10 10 L 0 10 z"), "M1.6e-9 0.00014L10 0L10 10L0 10Z");
    assert_eq!(rewritten::<f64>("M0..1"), "M0 0.1");
    assert_eq!(rewritten::<f64>("m0 0h50v50zv20h20z"), "M0 0L50 0L50 50ZM0 0L0 20L20 20Z");
    assert_eq!(rewritten::<f64>("M0,0 L1,1 Z Z"), "M0 0L1 1Z");
    let data = "M25.189500810000002 -105L568.18950081 -105L568.18950081 176L25.189500810000002 176Z";
    let rectangle = &svg::parse::<f64>(data, 0.0).unwrap()[0];
    assert!(rectangle.segments().all(|c| c.eval(0.0) == c.p0 && c.eval(1.0) == c.p3));
    assert_eq!(svg::write([rectangle]), data);
}

/// Asserts that the first subpath with a segment follows the given lines and arcs in order.
#[track_caller]
fn assert_follows<T: Real>(data: &str, truth: &[&dyn Fn(f64) -> Point<f64>]) {
    let splines = svg::parse::<T>(data, T::of(1e-4)).unwrap();
    let spline = splines.iter().find(|spline| spline.segment_count() > 0).unwrap();
    // The reported centres are given to 1e-16 of a large radius.
    let bound = 1e-4 + spline.rounding_allowance().f64() + 1e-10;
    let chain = brute::widen(spline.segments());
    for part in truth {
        assert!((0..=16).all(|i| brute::distance_to(&chain, part(f64::from(i) / 16.0), bound) <= bound), "{data}");
    }
    for point in chain.iter().flat_map(|c| brute::samples(c, 5)) {
        // The two sides of a thin ellipse's tip take many samples to tell apart.
        let is_near = |steps| truth.iter().any(|part| brute::minimum(steps, |u| part(u).distance(point)) <= bound);
        assert!(is_near(32) || is_near(4096), "{data}");
    }
    assert!(spline.end().cast().distance(truth[truth.len() - 1](1.0)) <= bound);
}

fn reported_arcs<T: Real>() {
    let arc = |x: f64, y: f64, r: f64, start: f64, sweep: f64| {
        move |u: f64| Point([x + r * (start + sweep * u).cos(), y + r * (start + sweep * u).sin()])
    };
    let line = |a: [f64; 2], b: [f64; 2]| move |u| Point(a).lerp(Point(b), u);
    assert_follows::<T>(
        "M3.5 8a.5.5 0 01.5-.5h8a.5.5 0 010 1H4a.5.5 0 01-.5-.5z",
        &[
            &arc(4.0, 8.0, 0.5, PI, FRAC_PI_2),
            &line([4.0, 7.5], [12.0, 7.5]),
            &arc(12.0, 8.0, 0.5, -FRAC_PI_2, PI),
            &line([12.0, 8.5], [4.0, 8.5]),
            &arc(4.0, 8.0, 0.5, FRAC_PI_2, FRAC_PI_2),
        ],
    );
    assert_follows::<T>("M 0 0 A 5 5 0 0110 0", &[&arc(5.0, 0.0, 5.0, PI, PI)]);
    assert_follows::<T>(
        "M 0 0 M -100 0 A 100 100 0 1 0 100 0 A 100 100 0 1 0 100 0 Z",
        &[&arc(0.0, 0.0, 100.0, PI, -PI), &line([100.0, 0.0], [-100.0, 0.0])],
    );
    let huge = arc(-157424.906886688, -116141.66716866782, 195631.0, 0.6356208323926007, -0.0003359852430740014);
    assert_follows::<T>("M0 0a 195631 195631 0 0 0 39.013 -52.899", &[&huge]);
    // Radii that are negative, too small or far too large.
    assert_follows::<T>("M0 0A-1 1 0 0 1 10 0", &[&arc(5.0, 0.0, 5.0, PI, PI)]);
    assert_follows::<T>("M0 0A1e30 1e30 0 0 1 10 3", &[&line([0.0, 0.0], [10.0, 3.0])]);
}

#[test]
fn any_arc_is_recovered_from_its_end_points() {
    check(
        200,
        (0.1..9.0, 0.1..9.0, -360.0..360.0, -PI..PI, -6.2..6.2),
        |(rx, ry, degrees, start, sweep): (f64, f64, f64, _, f64)| {
            let axis = Point([degrees.to_radians().cos(), degrees.to_radians().sin()]);
            let truth =
                |u: f64| axis * (rx * (start + sweep * u).cos()) + axis.left() * (ry * (start + sweep * u).sin());
            let (Point([x0, y0]), Point([x1, y1])) = (truth(0.0), truth(1.0));
            let (large, positive) = (u8::from(sweep.abs() > PI), u8::from(sweep > 0.0));
            assert_follows::<f64>(&format!("M{x0} {y0}A{rx} {ry} {degrees} {large} {positive} {x1} {y1}"), &[&truth]);
        },
    );
}

#[test]
fn errors_give_the_position_and_the_cause() {
    for (data, position, kind) in [
        (" L1 1", 1, MissingMove),
        ("M1 1 X", 5, UnexpectedCharacter),
        ("M1 1z2 2", 5, UnexpectedCharacter),
        ("M1 1 é", 5, UnexpectedCharacter),
        ("M0 0A1 1 0 2 0 3 3", 11, UnexpectedCharacter),
        ("M1 1L2 é", 7, ExpectedNumber),
        ("M1 1L2,,3", 7, ExpectedNumber),
        ("M1 1L2 NaN", 7, ExpectedNumber),
        ("M1 1L2", 6, UnexpectedEnd),
        ("M1 1L ", 6, UnexpectedEnd),
        ("M1 1L2 1e999", 7, NumberTooLarge),
        ("M0 0a1 1 0 011 1 .5.5 0 0,1 2 -1e39", 30, NumberTooLarge),
        ("M0 0h3e38 3e38", 10, NumberTooLarge),
    ] {
        let error = svg::parse::<f32>(data, 0.1).unwrap_err();
        assert_eq!((error.position, error.kind), (position, kind), "{data}");
    }
    assert_eq!(svg::parse("M0 0", f64::NAN).unwrap_err().kind, BadTolerance);
    assert_eq!(svg::parse(&"\0".repeat((256 << 20) + 1), 0.1).unwrap_err().kind, TooLong);
}

#[test]
fn arcs_that_would_take_gigabytes_are_refused() {
    let data = format!("M0 0{}", "a7 7 0 111 0a7 7 0 11-1 0".repeat(80_000));
    let (splines, error) = svg::parse_partial::<f64>(&data, 0.0);
    let error = error.unwrap();
    assert_eq!((error.kind, &data[error.position..][..4]), (TooManyArcSegments, "a7 7"));
    assert!((4_000_000..4_100_000).contains(&splines[0].segment_count()));
    assert_eq!(svg::parse::<f64>(&data, 0.01).unwrap()[0].segment_count(), 8 * 80_000);
}

#[test]
fn only_a_real_closing_gap_adds_a_segment() {
    let count = |data| svg::parse::<f64>(data, 0.1).unwrap()[0].segment_count();
    assert_eq!(count("m.1 .7c1 1 2 1 .2 .1c1 1 2 3 .4 .3c0 1 0 2 -.6 -.4z"), 3);
    assert_eq!(count("m.1 .7c1 1 2 1 .2 .1c1 1 2 3 .4 .3c0 1 0 2 -.6 -.400000001z"), 4);
    assert_eq!(count("M.1 .7C1 1 2 1 .10000000000000002 .7z"), 2);
    assert_eq!(rewritten::<f64>("m.1 0h.2v1l-.2 -1z"), "M0.1 0L0.30000000000000004 0L0.30000000000000004 1Z");
}

#[track_caller]
fn assert_reads_back<T: Real>(splines: &[Spline<T>]) {
    let read = svg::parse::<T>(&svg::write(splines), T::zero()).unwrap();
    assert_eq!(format!("{read:?}"), format!("{splines:?}"));
}

fn writing_reads_back_to_the_same_bits<T: Real>() {
    check(1000, vec(prop_oneof![spline::<T, 2>(4), wild_spline::<T, 2>()], 0..3), |splines| {
        assert_reads_back(&splines);
    });
    // The one f32 whose shortest digits round differently through f64.
    assert_reads_back(&[Spline::from_points([Point([f32::from_bits(0x15ae43fd), -0.0]).cast::<T>()]).unwrap()]);
    check(300, (spline::<T, 2>(4), 0..6usize), |(spline, decimals)| {
        let read = &svg::parse::<T>(&svg::write_rounded([&spline], decimals), T::zero()).unwrap()[0];
        let bound = 0.71 * 0.1f64.powi(decimals as i32) + 4.0 * spline.rounding_allowance().f64();
        assert!(read.points().iter().zip(spline.points()).all(|(a, b)| a.distance(*b).f64() <= bound));
    });
}

fn quadratics_are_written_as_quadratics<T: Real>() {
    check(2000, generate::curve::<T, 2>(), |c| {
        let spline = Spline::builder(c.p0).quadratic_to(c.p1, c.p3).finish().unwrap();
        assert!(!svg::write([&spline]).contains('C') && !svg::write_rounded([&spline], 3).contains('C'));
        assert_reads_back(&[spline]);
    });
}

fn damaged_data_is_refused_or_finite<T: Real>() {
    let whole = "M1.5,2l3-4h5v.6C1 2 3 4 5 6s1e2 2 3 4Q1 2 3 4t5 6a5 3 20 012 3zm1 1A1 2 3 1 0 4 5Z";
    let scrap = prop_oneof![
        "[MmLlCcAaZzTtSse0-9 ,.+\\-\x0c]{0,3}",
        "e[+-]?(3[0-9]|30[0-9]|32[0-9]|999)",
        any::<char>().prop_map(String::from)
    ];
    check(
        5000,
        (vec((0..whole.len(), 0..4usize, scrap), 1..5), prop_oneof![Just(0.0), Just(0.1)]),
        |(edits, tolerance)| {
            let mut data: Vec<char> = whole.chars().collect();
            for (at, length, scrap) in edits {
                data.splice(at.min(data.len())..(at + length).min(data.len()), scrap.chars());
            }
            let data: String = data.into_iter().collect();
            match svg::parse::<T>(&data, T::of(tolerance)) {
                Ok(splines) => {
                    let points = splines.iter().flat_map(Spline::points);
                    assert!(points.clone().all(|point| point.is_finite()) && points.count() < 20_000);
                }
                Err(error) => {
                    let (before, same) = svg::parse_partial::<T>(&data, T::of(tolerance));
                    assert!(data.is_char_boundary(error.position) && same == Some(error));
                    assert!(before.iter().flat_map(Spline::points).all(|point| point.is_finite()));
                }
            }
        },
    );
}

fn corpus_paths_read_and_write<T: Real>() {
    for data in corpus::paths() {
        let splines = svg::parse::<T>(&data, T::of(1e-3)).unwrap_or_else(|error| panic!("{error}: {data}"));
        assert_reads_back(&splines);
        assert_compact(&splines, 2);
        // kurbo reads the same grammar by itself.
        let Ok(peer) = kurbo::BezPath::from_svg(&data) else { continue };
        let nodes: Vec<_> = splines.iter().flat_map(Spline::nodes).map(Point::cast::<f64>).collect();
        if !data.contains(['a', 'A']) {
            for end in peer.elements().iter().filter_map(kurbo::PathEl::end_point) {
                assert!(nodes.iter().any(|node| node.distance(Point([end.x, end.y])) <= 1e-6 * (1.0 + node.length())));
            }
        }
    }
}

#[test]
fn an_arc_over_a_gap_of_rounding_is_left_out() {
    assert_eq!(rewritten::<f64>("M.1 0h.2A5 5 0 1 1 .3 0"), "M0.1 0L0.30000000000000004 0");
    assert!(svg::parse::<f64>("M0 .1v.2A5 5 0 1 1 0 .3L1 1", 0.1).unwrap()[0].segments().all(|c| c.is_line()));
    // A gap that is written out is meant: this is how a whole circle is drawn with one command.
    for data in ["M.1 0h.2A5 5 0 1 1 .3000000001 0", "M.1 0h.2a5 5 0 1 1 1e-16 0"] {
        assert_eq!(svg::parse::<f64>(data, 0.1).unwrap()[0].segment_count(), 5);
    }
}

#[test]
fn what_comes_before_an_error_is_kept() {
    for (data, before, kind) in [
        ("M0 0h1zM2 2L3 3 4", "M0 0L1 0ZM2 2L3 3", Some(UnexpectedEnd)),
        ("M0 0h1C1 1 2 2 x 3L5 5", "M0 0L1 0", Some(ExpectedNumber)),
        ("M0 0h1zL1e39 0", "M0 0L1 0Z", Some(NumberTooLarge)),
        ("M0 0h1M1e39 0", "M0 0L1 0", Some(NumberTooLarge)),
        ("M0 0h1A3e38 3e38 0 1 1 2 0", "M0 0L1 0", Some(NumberTooLarge)),
        ("L1 1", "", Some(MissingMove)),
        ("M0 0h1", "M0 0L1 0", None),
    ] {
        let (splines, error) = svg::parse_partial::<f32>(data, 0.1);
        assert_eq!((svg::write(&splines).as_str(), error.map(|error| error.kind)), (before, kind), "{data}");
    }
}

fn numbers_have_the_digits_of_the_standard_library<T: Real>() {
    check(5000, (1..999_999, -14..20, any::<bool>()), |(digits, exponent, negative)| {
        let x: f64 = format!("{}{digits}e{exponent}", if negative { "-" } else { "" }).parse().unwrap();
        let expected = if (1e-7..1e21).contains(&T::of(x).f64().abs()) { format!("{x}") } else { format!("{x:e}") };
        assert_eq!(svg::write([&Spline::from_points([[T::of(x), -T::zero()]]).unwrap()]), format!("M{expected} -0"));
    });
}

#[test]
fn compact_data_uses_every_shorthand() {
    for (data, decimals, expected) in [
        ("", 3, ""),
        ("M0.5 -0.5L0.25 0.75L-7 8", 3, "M.5-.5.25.75-7 8"),
        ("M100 100L101 102L103 103L103 0L0 0Z", 3, "M100 100l1 2 2 1V0H0z"),
        ("M1000 0.0001L1000 0.00012", 4, "M1e3 1e-4h0"),
        ("M0 0Q1 2 2 0Q3 -2 4 0L5 0Q5 0 7 7", 3, "M0 0Q1 2 2 0T4 0H5T7 7"),
        ("M0 0C0 0 1 3 3 3C5 3 7 1 7 0Q7 -1 9 9C9 9 8 0 0 0", 3, "M0 0S1 3 3 3 7 1 7 0Q7-1 9 9C9 9 8 0 0 0"),
        ("M500 500h1v1zM501 502h1zM501 502z", 3, "M500 500h1v1zm1 2h1zm0 0z"),
        ("M0 0C0.001 0 5 5.001 5 5", 2, "M0 0 5 5"),
        ("M1e300 0.26L1e300 1.26", 1, "M1e300 .3v1"),
        ("M0.1 0L0.30000000000000004 7", usize::MAX, "M.1 0 .30000000000000004 7"),
    ] {
        assert_eq!(svg::write_compact(&svg::parse::<f64>(data, 0.0).unwrap(), decimals), expected);
    }
}

/// Asserts that the compact data is no longer than the plain, and that both readers find the same points in it.
#[track_caller]
fn assert_compact<T: Real>(splines: &[Spline<T>], decimals: usize) {
    let (compact, plain) = (svg::write_compact(splines, decimals), svg::write_rounded(splines, decimals));
    assert!(compact.len() <= plain.len());
    let expected = svg::parse::<f64>(&plain, 0.0).unwrap();
    let rounding = expected.iter().map(Spline::rounding_allowance).fold(0.0, f64::max) * 64.0;
    let peer = svg::parse::<f64>(&kurbo::BezPath::from_svg(&compact).unwrap().to_svg(), 0.0).unwrap();
    let read = svg::parse::<f64>(&compact, 0.0).unwrap();
    assert!(
        read.iter()
            .map(|s| (s.node_count(), s.is_closed()))
            .eq(expected.iter().map(|s| (s.node_count(), s.is_closed())))
    );
    for (read, expected) in read.iter().chain(&peer).zip(expected.iter().cycle()) {
        assert!(read.points().iter().zip(expected.points()).all(|(a, b)| a.distance(*b) <= rounding), "{compact}");
    }
}

fn compact_data_draws_the_rounded_points<T: Real>() {
    let decimals = prop_oneof![4 => 0..4usize, 1 => 4..20usize, 1 => Just(usize::MAX)];
    check(2000, (vec(spline::<T, 2>(5), 1..3), decimals), |(splines, decimals)| assert_compact(&splines, decimals));
    // The closing line is as short as the rounding of a relative number.
    let far = Point([T::of(2f64.powi(53)); 2]);
    let line = CubicBezier::line(far, far * (T::one() + T::epsilon()));
    assert_compact(&[Spline::from_segments([line, line.reverse()]).unwrap().into_closed()], 0);
    check(300, wild_spline::<T, 2>(), |spline| {
        let read = svg::parse::<T>(&svg::write_compact([&spline], usize::MAX), T::zero()).unwrap();
        assert!(read[0].nodes().zip(spline.nodes()).all(|(a, b)| a == b));
    });
    // This is a quadratic whose control point is further from its end than the type can hold.
    let huge =
        Spline::from_points([0.0, 2.0, -1.0, -9.0].map(|x| [T::max_value() / T::of(10.0) * T::of(x), T::zero()]));
    assert!(svg::parse::<T>(&svg::write_compact([&huge.unwrap()], usize::MAX), T::zero()).is_ok());
    // Each step of 1/3 would round down by itself.
    let stairs = (0..30_000).map(|i| Point([1e3 + f64::from(i) / 3.0, f64::from(i % 2)]).cast::<T>());
    let stairs = Spline::from_segments(stairs.clone().zip(stairs.skip(1)).map(|(a, b)| CubicBezier::line(a, b)));
    let (stairs, bound) = (stairs.unwrap(), T::of(0.05));
    let compact = svg::write_compact([&stairs], 1);
    let read = &svg::parse::<T>(&compact, T::zero()).unwrap()[0];
    assert!(compact.len() < 8 * 30_000 && read.nodes().zip(stairs.nodes()).all(|(a, b)| a.distance(b) <= bound));
}
