//! The solver queries, run by z3 on true and on false claims.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::common::*;
use casteljau::{CubicBezier, Error, MergedRun, Point, smt};

in_both_precisions!(
    #[ignore = "needs z3"]
    merge_bounds_are_proved_and_understated_ones_refuted
);

fn solve(query: &str) -> String {
    let z3 = Command::new("z3").args(["-in", "-T:600"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut z3 = z3.expect("z3 must be on the PATH");
    z3.stdin.take().unwrap().write_all(query.as_bytes()).unwrap();
    String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap().trim().to_owned()
}

#[test]
fn numbers_are_exact_rationals() {
    let c = CubicBezier::from([[0.1f32], [-0.0], [-6.0], [2f32.powi(70)]]);
    let query = smt::equivalence([c], [c]).unwrap();
    assert!(query.contains("(bezier t (/ 13421773 134217728) 0 (- 6) 1180591620717411303424)"), "{query}");
    assert_eq!(smt::equivalence([c], []), Err(Error::Empty));
    assert!(matches!(smt::equivalence([c], [c.map(|p| p / 0.0)]), Err(Error::NonFinite { .. })));
}

fn merge_bounds_are_proved_and_understated_ones_refuted<T: Real>() {
    check(6, generate::everyday::<T, 2>(), |(c, t)| {
        let (left, right) = c.split(t);
        assert_eq!(solve(&smt::merge_bound(&left, &right, &left.merge(&right).unwrap()).unwrap()), "unsat");
    });
    let (left, right) =
        CubicBezier::from([[0., 0., 1.], [1., 8., 0.], [7., 9., 2.], [8., 0., 3.]]).cast::<T>().split(T::of(0.3));
    let nudged = |c: CubicBezier<T, 3>| CubicBezier { p1: c.p1 + Point([T::of(0.01); 3]), ..c };
    let exact = left.merge(&right).unwrap();
    for (left, right) in [(nudged(left), right), (left, nudged(right))] {
        let mut merged = left.merge_within(&right, T::of(0.1)).unwrap();
        assert_eq!(solve(&smt::merge_bound(&left, &right, &merged).unwrap()), "unsat");
        assert_eq!(solve(&smt::merge_bound(&left, &right, &exact).unwrap()), "sat");
        merged.error = merged.error / T::of(8.0);
        assert_eq!(solve(&smt::merge_bound(&left, &right, &merged).unwrap()), "sat");
    }
}

#[test]
#[ignore = "needs z3"]
fn equivalence_covers_every_segment_of_both_sides() {
    let c = CubicBezier::new((0.0, 0.0), (1.0, 2.0), (2.0, 2.0), (3.0, 0.0));
    let (left, right) = c.split(0.25);
    let answer =
        |a: &[CubicBezier<f64>], b: &[CubicBezier<f64>]| solve(&smt::equivalence(a.to_vec(), b.to_vec()).unwrap());
    assert_eq!(answer(&[c], &[left, right]), "unsat");
    assert_eq!(answer(&[c], &[left]), "sat");
    let stray = CubicBezier::line(c.p3, (4.0, 0.0));
    assert_eq!(answer(&[c], &[c, stray]), "sat");
    assert_eq!(answer(&[c, stray], &[c]), "sat");
}

/// The closed form of `merge/quick.rs` and `merge/estimate.rs`, for every cubic and every split over the reals.
#[test]
#[ignore = "needs z3"]
fn merging_inverts_splitting_over_the_reals() {
    let mut setup = "(set-logic QF_NRA)(declare-const t Real)(assert (<= 0 t 1))(define-fun s () Real (- 1 t))
        (define-fun lerp ((a Real) (b Real)) Real (+ a (* t (- b a))))"
        .to_owned();
    for axis in ["x", "y"] {
        setup += &"(declare-const p0# Real)(declare-const p1# Real)(declare-const p2# Real)(declare-const p3# Real)
            (define-fun a1# () Real (lerp p0# p1#))(define-fun b2# () Real (lerp p2# p3#))
            (define-fun a2# () Real (lerp a1# (lerp p1# p2#)))(define-fun b1# () Real (lerp (lerp p1# p2#) b2#))
            (define-fun joint# () Real (lerp a2# b1#))(define-fun span# () Real (- b1# a2#))
            (define-fun first# () Real (- a1# p0#))(define-fun last# () Real (- b2# p3#))
            (define-fun middle# () Real (+ (* s (+ (- a2# a1#) (- b1# p0#))) (* t (+ (- b1# b2#) (- a2# p3#)))))"
            .replace('#', axis);
    }
    let refute = |claim: &str| solve(&format!("{setup}(assert (not {claim}))(check-sat)"));
    let finds_t = "(= (+ (* (- jointx a2x) spanx) (* (- jointy a2y) spany)) (* t (+ (* spanx spanx) (* spany spany))))";
    assert_eq!(refute(finds_t), "unsat");
    assert_eq!(refute("(>= (- 1 (* s t)) 0.75)"), "unsat");
    assert_eq!(refute("(= (* (- p1x p0x) (- 1 (* s t))) (+ (- firstx (* lastx t)) (* middlex s)))"), "unsat");
    assert_eq!(refute("(= (* (- p2x p3x) (- 1 (* s t))) (+ (- lastx (* firstx s)) (* middlex t)))"), "unsat");
    assert_eq!(refute("(= (* (- p1x p0x) (- 1 (* s t))) (+ (- firstx (* lastx s)) (* middlex t)))"), "sat");
}

/// The greatest distance of the pieces from their parts at the same parameter, from below.
fn sampled_error<T: Real>(pieces: &[CubicBezier<T>], run: &MergedRun<T>) -> f64 {
    let ends = [&[T::zero()], &run.knots[..], &[T::one()]].concat();
    let largest = |(piece, range): (&CubicBezier<T>, &[T])| {
        let part = exact::subsegment(&run.curve, range[0], range[1]);
        let offset = |i: usize| [0, 1].map(|x| exact::nearest_f64(&(exact::exact(piece.points()[i][x]) - &part[i][x])));
        let difference = CubicBezier::from([0, 1, 2, 3].map(offset));
        (0..=20_000).map(|i| difference.eval(f64::from(i) / 20_000.0).length()).fold(0.0, f64::max)
    };
    pieces.iter().zip(ends.windows(2)).map(largest).fold(0.0, f64::max)
}

/// The solver must agree with the true error to one part in a million, from both sides.
fn assert_run_is_decided<T: Real>(pieces: &[CubicBezier<T>], tolerance: T) {
    let mut run = CubicBezier::merge_all(pieces, tolerance).unwrap();
    assert_eq!(solve(&smt::merge_run_bound(pieces, &run).unwrap()), "unsat");
    let truth = sampled_error(pieces, &run);
    for (factor, answer) in [(1.0 + 1e-6, "unsat"), (1.0 - 1e-6, if truth > 0.0 { "sat" } else { "unsat" })] {
        run.error = T::of(truth * factor);
        assert_eq!(solve(&smt::merge_run_bound(pieces, &run).unwrap()), answer, "{pieces:?}");
    }
}

#[cfg(feature = "svg")]
#[test]
#[ignore = "needs z3 and the corpus"]
fn corpus_runs_of_glyphs_are_proved_and_refuted_by_a_hair() {
    let glyphs = corpus::read("glyphs.txt");
    let contours = glyphs.lines().step_by(70).flat_map(|data| casteljau::svg::parse::<f64>(data, 1e-3).unwrap().pop());
    let knots: Vec<f64> = (1..16).map(|i| f64::from(i) / 16.3).collect();
    for curve in contours.filter_map(|contour| contour.segments().find(|segment| !segment.is_line())) {
        let pieces: Vec<_> = curve.split_many(&knots).collect();
        assert_run_is_decided(&pieces, 0.0);
        let saved: Vec<_> = pieces.iter().map(|piece| piece.map(round_to_3_decimals).cast::<f32>()).collect();
        assert_run_is_decided(&saved, 0.002);
    }
}

#[test]
#[ignore = "needs z3"]
fn a_run_query_covers_every_piece() {
    let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    for moved in 0..4 {
        let mut pieces: Vec<_> = curve.split_many(&[0.1, 0.35, 0.8]).collect();
        pieces[moved].p2[1] += 0.01;
        assert_run_is_decided(&pieces, 0.02);
    }
    assert_run_is_decided(&[curve], 0.0);
}

#[test]
fn a_run_query_checks_its_knots() {
    let pieces: Vec<_> = CubicBezier::line((0.0, 0.0), (8.0, 1.0)).split_many(&[0.2, 0.6]).collect();
    let mut run = CubicBezier::merge_all(&pieces, 0.0).unwrap();
    assert_eq!(smt::merge_run_bound(&[], &run), Err(Error::Empty));
    for knots in [vec![0.2], vec![0.6, 0.2], vec![-0.1, 0.6], vec![0.2, 1.1], vec![0.2, f64::NAN]] {
        run.knots = knots;
        assert!(matches!(smt::merge_run_bound(&pieces, &run), Err(Error::BadArgument { name: "knots", .. })));
    }
}
