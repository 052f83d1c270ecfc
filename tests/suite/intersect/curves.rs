//! A cubic with another and with itself.

use casteljau::IntersectionKind::{self, Contact, Crossing, Overlap};
use casteljau::{CubicBezier, Error, Intersection, Point};
use ordered_float::OrderedFloat;
use proptest::prelude::*;

use super::contract::{assert_sound, checked, delta, holds, is_clear, kinds};
use crate::common::exact::exact;
use crate::common::generate::{curve, parameter, shape, wild_curve};
use crate::common::*;

in_both_precisions!(
    awkward_pairs_keep_the_contract,
    shifted_and_turned_copies_keep_the_contract,
    curves_that_share_an_end_or_stand_on_one_another_meet_there,
    swapping_or_reversing_keeps_the_crossings,
    a_crossing_where_the_search_halves_comes_once,
    a_curve_overlaps_its_own_pieces,
    a_hook_overlaps_its_short_first_pieces,
    built_tangencies_are_one_contact,
    a_curve_meets_itself_where_its_pieces_meet,
    no_bit_pattern_hangs,
    #[ignore = "needs the corpus"]
    corpus_pairs_from_other_libraries,
    #[ignore = "needs the corpus"]
    corpus_pairs_keep_the_contract,
);

pub const ARCH: CubicBezier<f64> = CubicBezier::from_array([[0.0, 0.0], [0.0, 8.0], [8.0, 8.0], [8.0, 0.0]]);

fn hits<T: Real>(a: &CubicBezier<T>, b: &CubicBezier<T>) -> Vec<Intersection<T>> {
    a.intersections(b).unwrap().collect()
}

/// Two awkward curves of size about 1, and what moves them far from the origin or to an end of the scale range.
fn for_pairs<T: Real>(
    cases: u32,
    property: impl Fn([(CubicBezier<f64>, f64); 2], &dyn Fn(CubicBezier<f64>) -> CubicBezier<T>, Random),
) {
    check(cases, (shape::<2>(), shape::<2>(), any::<u64>()), |(a, b, seed)| {
        let mut random = Random(seed);
        let offset = [0.0, 0.0, random.between(-3.0, 3.0), random.between(-1000.0, 1000.0)][random.below(4)];
        let exponent = [0, 0, 0, 7, T::SCALE_RANGE - 12, 12 - T::SCALE_RANGE][random.below(6)];
        property([a, b], &|curve| curve.map(|p| (p + Point([offset; 2])) * 2f64.powi(exponent)).cast(), random);
    });
}

/// The curve moved and turned by about `amount` of its size.
pub fn disturbed(curve: &CubicBezier<f64>, amount: f64, random: &mut Random) -> CubicBezier<f64> {
    let (centre, angle) = (curve.eval(random.unit()), amount * random.below(2) as f64);
    let shift = Point([random.between(-1.0, 1.0), random.between(-1.0, 1.0)]) * amount * size(&[*curve]);
    curve.map(|p| p + (p - centre) * (angle.cos() - 1.0) + (p - centre).left() * angle.sin() + shift)
}

fn awkward_pairs_keep_the_contract<T: Real>() {
    for_pairs::<T>(400, |[(a, _), (b, _)], place, _| _ = checked(&place(a), &place(b)));
}

fn shifted_and_turned_copies_keep_the_contract<T: Real>() {
    for_pairs::<T>(400, |[(a, _), _], place, mut random| {
        let amount = T::epsilon().f64().powf(random.unit());
        // Handles that slide along themselves keep nearly the same shape at other speeds.
        let slid = CubicBezier { p1: a.p1.lerp(a.p0, amount), p2: a.p2.lerp(a.p3, -amount), ..a };
        let copy = if random.below(3) == 0 { slid } else { disturbed(&a, amount, &mut random) };
        checked(
            &place(a),
            &place(if random.below(2) == 0 { copy } else { copy.subsegment(random.unit()..random.unit()) }),
        );
    });
}

fn curves_that_share_an_end_or_stand_on_one_another_meet_there<T: Real>() {
    for_pairs::<T>(300, |[(a, special), (mut b, _)], place, mut random| {
        let t = [0.0, 1.0, special, random.unit()][random.below(4)];
        if random.below(2) == 0 {
            b.p1 = b.p0 + a.derivative(t) * random.between(-0.3, 0.3);
        }
        let (a, b) = (place(a), place(b.map(|p| a.eval(t) + (p - b.p0))));
        let found = checked(&a, &b);
        assert!(!found.is_empty(), "{a:?} {b:?}");
    });
}

fn swapping_or_reversing_keeps_the_crossings<T: Real>() {
    for_pairs::<T>(3000, |[(a, _), (b, _)], place, _| {
        let (a, b, one) = (place(a), place(b), T::one());
        let found = hits(&a, &b);
        let swapped: Vec<_> = hits(&b, &a).iter().map(|hit| (hit.kind, [hit.other_t, hit.t])).collect();
        let reversed = hits(&a.reverse(), &b).iter().map(|hit| (hit.kind, [one - hit.t, hit.other_t])).collect();
        for others in [swapped, reversed] {
            let all_kinds = || found.iter().map(|hit| hit.kind).chain(others.iter().map(|other| other.0));
            // A gap below δ may be reported in one order and not in the other.
            assert!(found.is_empty() == others.is_empty() || all_kinds().all(|kind| kind == Contact), "{a:?} {b:?}");
            assert!(found.iter().filter(|hit| hit.kind == Crossing).count() <= 9, "{a:?} {b:?} {found:?}");
            if all_kinds().all(|kind| kind == Crossing) {
                assert_eq!(found.len(), others.len(), "{a:?} {b:?}");
                for (_, [s, t]) in others {
                    let covers = |range: &std::ops::Range<T>, t: T| {
                        range.start - T::epsilon() <= t && t <= range.end + T::epsilon()
                    };
                    assert!(
                        found.iter().any(|hit| covers(&hit.range, s) && covers(&hit.other_range, t)),
                        "{a:?} {b:?}"
                    );
                }
            }
        }
    });
}

fn a_crossing_where_the_search_halves_comes_once<T: Real>() {
    for_pairs::<T>(5000, |[(a, _), (b, _)], place, mut random| {
        let [s, t] = [(); 2].map(|()| [0.5, 0.5, 0.25, 0.75][random.below(4)]);
        let (a, b) = (place(a), place(b.map(|p| p + (a.eval(s) - b.eval(t)))));
        let at = [s, t].map(exact);
        if is_clear([&a, &b], &at, std::slice::from_ref(&at)) {
            let sine = a.tangent(T::of(s)).unwrap().cross(b.tangent(T::of(t)).unwrap()).abs().f64();
            let is_there = |hit: &Intersection<T>| {
                (hit.t.f64() - s).abs() + (hit.other_t.f64() - t).abs() < 0.02
                    && hit.point.distance(a.eval(T::of(s))).f64() * sine <= delta(&[a, b])
            };
            let there: Vec<_> = hits(&a, &b).into_iter().filter(is_there).collect();
            // A curve that doubles back may cross again close by.
            let are_distinct = there.windows(2).all(|pair| !holds(&pair[0], &[pair[1].t, pair[1].other_t].map(exact)));
            assert!(
                !there.is_empty() && are_distinct && there.iter().all(|hit| hit.kind == Crossing),
                "{a:?} {b:?} {there:?}"
            );
        }
    });
}

fn a_curve_overlaps_its_own_pieces<T: Real>() {
    check(2000, (curve::<T, 2>(), parameter::<T>(), parameter::<T>(), any::<bool>()), |(whole, from, to, swap)| {
        let (piece, delta) = (whole.subsegment(from..to), delta(&[whole]));
        let (a, b) = if swap { (piece, whole) } else { (whole, piece) };
        let found = hits(&a, &b);
        assert_sound(&a, &b, &found);
        let is_all_of_the_piece = |hit: &&Intersection<T>| {
            let range = if swap { &hit.range } else { &hit.other_range };
            hit.kind == Overlap && (range.end - range.start).abs() == T::one()
        };
        let is_long = piece.bounding_box().size().length().f64() > 2.0 * delta;
        assert!(
            if is_long { found.iter().any(|hit| is_all_of_the_piece(&hit)) } else { !found.is_empty() },
            "{a:?} {b:?} {found:#?}"
        );
        // Only a curve that comes back to itself has more in common with its piece.
        if is_long
            && whole.extrema().count() < 2
            && whole.extrema().all(|t| whole.derivative(t).length().f64() > 0.1 * size(&[whole]))
            && whole.self_intersections().unwrap().count() == 0
            && whole.signed_area().abs().f64() > 0.01 * size(&[whole]).powi(2)
        {
            assert_eq!(kinds(&found), [Overlap], "{a:?} {b:?} {found:#?}");
            assert_eq!(found[0].other_range.end < found[0].other_range.start, to < from);
        }
    });
}

/// As a whole the curve goes the other way than its first piece, and rounding may put the piece just outside its bend.
fn a_hook_overlaps_its_short_first_pieces<T: Real>() {
    let hook = CubicBezier::new((-0.45101, -0.80325), (-0.6686, -0.82349), (0.0, -0.64922), (0.0, 0.0)).cast::<T>();
    for step in 4..200 {
        let piece = hook.subsegment(T::zero()..T::of(f64::from(step) * delta(&[hook])));
        for (a, b) in [(hook, piece), (piece.reverse(), hook.reverse())] {
            assert_eq!(kinds(&hits(&a, &b)), [Overlap], "{a:?} {b:?}");
        }
    }
}

fn built_tangencies_are_one_contact<T: Real>() {
    let mut random = Random(5);
    for round in 0..300 {
        // A convex curve and its mirror image in a tangent touch once.
        let mut near = |x: f64, y: f64| (x + random.between(-1.0, 1.0), y + random.between(-1.0, 1.0));
        let a = CubicBezier::new(near(0.0, 0.0), near(2.0, 8.0), near(8.0, 8.0), near(10.0, 0.0));
        let t = random.between(0.1, 0.9);
        let (point, normal) = (a.eval(t), a.tangent(t).unwrap().left());
        let mirrored = a.map(|p| p - normal * (2.0 * (p - point).dot(normal)));
        for b in [mirrored, CubicBezier::line(point - normal.left(), point + normal.left() * 3.0)] {
            // The oracle is slow at a double root.
            let found = if round < 20 { checked::<T> } else { hits }(&a.cast(), &b.cast());
            assert_eq!(kinds(&found), [Contact], "{a:?} {b:?}");
            assert!((found[0].t.f64() - t).abs() < 1e3 * T::epsilon().f64(), "{t} {found:?}");
        }
    }
}

fn a_curve_meets_itself_where_its_pieces_meet<T: Real>() {
    check(1500, (curve::<T, 2>(), 0.0..1.0), |(c, cut): (_, f64)| {
        let found: Vec<_> = c.self_intersections().unwrap().collect();
        assert_sound(&c, &c, &found);
        assert!(found.len() <= 3 && found.iter().all(|hit| hit.t <= hit.other_t), "{c:?} {found:#?}");
        let (left, right) = c.cast::<f64>().split(cut);
        for hit in hits(&left, &right).iter().filter(|hit| hit.kind == Crossing) {
            let [s, t] = [hit.t * cut, cut + hit.other_t * (1.0 - cut)];
            let (u, v) = (left.tangent(hit.t).unwrap(), right.tangent(hit.other_t).unwrap());
            if u.cross(v).abs() > 0.01 && size(&[c.subsegment(T::of(s)..T::of(t))]) > 200.0 * delta(&[c]) {
                let is_it = |hit: &Intersection<T>| (hit.t.f64() - s).abs() + (hit.other_t.f64() - t).abs() < 0.02;
                let is_overlapped = found.iter().any(|hit| hit.kind == Overlap && holds(hit, &[s, t].map(exact)));
                assert!(is_overlapped || (found.len() == 1 && is_it(&found[0])), "{c:?} {found:#?}");
            }
        }
    });
}

fn no_bit_pattern_hangs<T: Real>() {
    check(3000, (wild_curve::<T, 2>(), wild_curve::<T, 2>()), |(a, b)| {
        let all = a.intersections(&b).into_iter().flatten().chain(a.intersections(&a).into_iter().flatten());
        let all = all.chain(a.self_intersections().into_iter().flatten());
        for hit in all.chain(a.line_intersections(b.p0, b.p1).into_iter().flatten()) {
            assert!(hit.point.is_finite() && hit.other_t.is_finite() && (0.0..=1.0).contains(&hit.t.f64()), "{hit:?}");
        }
    });
}

#[test]
fn each_kind_comes_back_with_its_places() {
    let nine = CubicBezier::new((0.0, 0.0), (30.0, 3.0), (-20.0, 7.0), (10.0, 10.0));
    let across = nine.map(|p| Point([p.y(), 10.0 - p.x()])).subsegment(0.0..1.0);
    assert_eq!(checked(&nine.subsegment(-0.01..1.01), &across.subsegment(-0.01..1.01)).len(), 9);

    let places = |a, b| checked::<f64>(&a, &b).iter().map(|hit| (hit.kind, hit.t, hit.other_t)).collect::<Vec<_>>();
    let line = |from: (f64, f64), to: (f64, f64)| CubicBezier::line(from, to);
    assert_eq!(places(ARCH, line((0.0, 0.0), (8.0, 0.0))), [(Contact, 0.0, 0.0), (Contact, 1.0, 1.0)]);
    assert_eq!(places(ARCH, line((4.0, 6.0), (4.0, 9.0))), [(Contact, 0.5, 0.0)]);
    assert_eq!(places(ARCH, line((4.0, 6.0), (4.0, 6.0))), [(Contact, 0.5, 0.0)]);
    assert_eq!(places(ARCH, line((4.0, 3.0), (4.0, 9.0))), [(Crossing, 0.5, 0.5)]);
    assert_eq!(places(ARCH, ARCH.reverse()), [(Overlap, 0.0, 1.0)]);
    assert_eq!(places(ARCH, line((0.0, 6.0 + 1e-12), (8.0, 6.0 + 1e-12))), []);

    let cusp = CubicBezier::new((0.0, 0.0), (8.0, 8.0), (0.0, 8.0), (8.0, 0.0));
    assert_eq!(kinds(&checked(&cusp, &line((0.0, 6.0), (9.0, 6.0)))), [Contact]);
    assert_eq!(kinds(&checked(&cusp, &cusp.subsegment(0.2..0.8))), [Overlap]);

    let thrice = CubicBezier::new((0.0, 0.0), (30.0, 0.0), (-20.0, 0.0), (10.0, 0.0));
    assert_eq!(kinds(&checked(&thrice, &line((4.0, -1.0), (5.0, 1.0)))), [Crossing; 3]);
    assert_eq!(kinds(&checked(&thrice, &line((-5.0, 0.0), (15.0, 0.0)))), [Overlap; 3]);
    assert_eq!(kinds(&checked(&thrice, &thrice)), [Overlap]);
    let own = |curve: CubicBezier<f64>| kinds(&curve.self_intersections().unwrap().collect::<Vec<_>>());
    assert_eq!((own(thrice), own(cusp), own(ARCH)), (vec![Overlap; 3], vec![], vec![]));
    assert_eq!(own(CubicBezier::new((0.0, 0.0), (9.0, 6.0), (-3.0, 6.0), (6.0, 0.0))), [Crossing]);
    assert_eq!(own(CubicBezier::new((0.0, 0.0), (9.0, 6.0), (-3.0, 6.0), (0.0, 0.0))), [Contact]);
}

#[test]
fn a_curve_meets_itself_whichever_way_it_lies() {
    let cases = [
        ([[0.0, 0.0], [9.0, 6.0], [-3.0, 6.0], [6.0, 0.0]], vec![Crossing]),
        ([[0.0, 0.0], [9.0, 1.0], [5.0, 9.0], [4.0, -3.0]], vec![Crossing]),
        ([[0.0, 0.0], [30.0, 0.0], [-20.0, 0.0], [10.0, 0.0]], vec![Overlap; 3]),
        ([[0.0, 0.0], [9.0, 0.0], [-9.0, 0.0], [0.0, 0.0]], vec![Overlap, Contact, Overlap]),
    ];
    for ((points, expected), way) in cases.iter().flat_map(|case| (0..8).map(move |way| (case, way))) {
        let turned = points.map(|[x, y]| [[x, y], [-y, x], [x, -y], [y, x]][way % 4]);
        let curve = if way < 4 { CubicBezier::<f64>::from(turned) } else { CubicBezier::from(turned).reverse() };
        let found: Vec<_> = curve.self_intersections().unwrap().collect();
        assert_sound(&curve, &curve, &found);
        let count = |kinds: &[IntersectionKind], kind| kinds.iter().filter(|&&other| other == kind).count();
        let is_as_expected = |kind| count(&kinds(&found), kind) == count(expected, kind);
        assert!([Crossing, Contact, Overlap].into_iter().all(is_as_expected), "{curve:?} {found:#?}");
    }
}

/// Each of three passes overlaps each of three others, and the turns may add contacts that fill the list of results.
#[test]
fn more_than_nine_results_keep_the_contract() {
    let (mut random, mut most) = (Random(1), 0);
    for _ in 0..60 {
        let [a, b] = [(); 2].map(|()| {
            [0.0, 3.0, -2.0, 1.0].map(|x| [x + random.between(-0.3, 0.3), random.between(-1e-14, 1e-14)]).into()
        });
        most = most.max(checked::<f64>(&a, &b).len());
    }
    assert_eq!(most, 11);
}

#[test]
fn a_shallow_wave_crosses_its_axis_three_times() {
    let axis = CubicBezier::new((0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (3.0, 0.0));
    for height in [1e-2, 1e-5, 1e-8] {
        let wave = CubicBezier::new((0.0, -height), (1.0, 3.0 * height), (2.0, -3.0 * height), (3.0, height));
        assert_eq!([checked(&wave, &axis), checked(&axis, &wave)].map(|hits| kinds(&hits)), [[Crossing; 3]; 2]);
    }
}

#[test]
fn bad_input_is_named() {
    let broken = CubicBezier { p2: Point([f64::NAN, 0.0]), ..ARCH };
    assert!(matches!(broken.intersections(&ARCH).err(), Some(Error::NonFinite { point: 2, .. })));
    assert!(matches!(broken.self_intersections().err(), Some(Error::NonFinite { point: 2, .. })));
    let ordered = ARCH.cast::<OrderedFloat<f64>>().intersections(&broken.cast());
    assert!(matches!(ordered.err(), Some(Error::NonFinite { point: 6, .. })));
    assert_eq!(ARCH.map(|p| p * 2e307).intersections(&ARCH).err(), Some(Error::OutOfRange));
    let fits = |share: f32| ARCH.cast::<f32>().map(|p| p * (f32::MAX / 8.0 * share)).self_intersections().is_ok();
    assert!(fits(0.24) && !fits(0.26));
}

fn corpus_pairs_from_other_libraries<T: Real>() {
    let cases: Vec<serde_json::Value> = serde_json::from_str(&corpus::read("../intersections.json")).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let [a, b] = ["a", "b"]
            .map(|key| serde_json::from_value(case[key].clone()).unwrap())
            .map(CubicBezier::<f64>::from_array);
        let found = checked::<T>(&a.cast(), &b.cast());
        let field = |name: &str| case[name.to_owned() + if size_of::<T>() == 4 { "_f32" } else { "" }].clone();
        let listed: Vec<[f64; 3]> = serde_json::from_value(field("hits")).unwrap();
        for [s, t, sine] in listed {
            let holder = found.iter().find(|hit| holds(hit, &[exact(s), exact(t)])).expect("a result for each hit");
            let is_clear =
                sine > 1e-3 && [s, t].iter().all(|t| (1e-4..1.0 - 1e-4).contains(t)) && case["meant"] == "transversal";
            assert!(!is_clear || holder.kind == Crossing, "{case} {found:#?}");
        }
        if let Some(ends) = serde_json::from_value::<Option<[f64; 4]>>(field("overlap")).unwrap() {
            let [Intersection { kind: Overlap, range, other_range, .. }] = &found[..] else {
                panic!("{case} {found:#?}")
            };
            let ours = [range.start, range.end, other_range.start, other_range.end];
            assert!((0..4).all(|i| (ours[i].f64() - ends[i]).abs() <= 128.0 * T::epsilon().f64()), "{case} {found:#?}");
        }
        assert!(case["meant"] != "overlap" || kinds(&found).contains(&Overlap), "{case} {found:#?}");
        assert!(case["meant"] != "tangent" || !found.is_empty(), "{case} {found:#?}");
    }
}

fn corpus_pairs_keep_the_contract<T: Real>() {
    let (cubics, mut random) = (corpus::cubics(), Random(3));
    for _ in 0..1000 {
        let index = random.below(cubics.len());
        let a = cubics[index];
        let mut others = cubics[index + 1..].iter().skip(random.below(3));
        let overlapping = others.find(|b| a.control_box().intersects(&b.control_box()));
        let copy = disturbed(&a, T::epsilon().f64().powf(random.unit()), &mut random);
        for b in overlapping.into_iter().chain([&copy]) {
            checked::<T>(&a.cast(), &b.cast());
        }
    }
}
