//! Properties on small grids, where nodes, edges and tangents coincide all the time.

use std::cell::RefCell;

use casteljau::{FillRule, Point, Region, Spline};
use proptest::prelude::*;

use super::contract::{Tally, assert_components, is_near, reach, segments, widen, winding};
use crate::common::{Random, Real, check, in_both_precisions};

in_both_precisions!(results_are_right_and_tidy, areas_and_sets_obey_their_laws, clipping_parts_a_spline);

/// A grid of up to 5 × 5 points, and a tolerance. It is exact, or turned, or moved far away, or its points are shaken.
struct Grid {
    random: Random,
    side: usize,
    /// The highest degree of a segment.
    degree: usize,
    turn: f64,
    origin: f64,
    shake: f64,
    scale: f64,
    tolerance: f64,
}

impl Grid {
    fn new<T: Real>(seed: u64) -> Self {
        let mut random = Random(seed);
        let mut pick = |choices: &[f64]| choices[random.below(choices.len())];
        let (epsilon, range) = (T::epsilon().f64(), 2f64.powi(T::SCALE_RANGE - 8));
        let tolerance = pick(&[0.0, 0.0, 1e-9, 1e-4, 1e-2]);
        let turn = pick(&[0.0, 0.0, std::f64::consts::FRAC_PI_2, 1e-13, 1e-7, 0.7]);
        let shake =
            pick(&[0.0, 0.0, 0.0, 4.0 * epsilon, 100.0 * epsilon, 1000.0 * epsilon, tolerance / 4.0, tolerance]);
        let (origin, scale) = (pick(&[0.0, 0.0, -2.0, 100.0]), pick(&[1.0, 1.0, 0.1, range, 1.0 / range]));
        let (side, degree) = (3 + random.below(3), 1 + random.below(3));
        Self { random, side, degree, turn, origin, shake, scale, tolerance: tolerance * scale }
    }

    fn point<T: Real>(&mut self) -> Point<T> {
        let [x, y] =
            [(); 2].map(|()| self.random.below(self.side) as f64 + self.shake * self.random.between(-1.0, 1.0));
        let (sin, cos) = self.turn.sin_cos();
        Point([x * cos - y * sin, x * sin + y * cos].map(|value| T::of((value + self.origin) * self.scale)))
    }

    fn spline<T: Real>(&mut self) -> Spline<T> {
        let mut pen = Spline::builder(self.point());
        for _ in 0..1 + self.random.below(6) {
            match self.random.below(self.degree) {
                0 => pen.line_to(self.point()),
                1 => pen.quadratic_to(self.point(), self.point()),
                _ => pen.cubic_to(self.point(), self.point(), self.point()),
            };
        }
        if self.random.below(4) == 0 { pen.finish() } else { pen.close() }.unwrap()
    }

    fn region<T: Real>(&mut self, tally: &mut Tally) -> Region<T> {
        let contours: Vec<_> = (0..1 + self.random.below(3)).map(|_| self.spline()).collect();
        let rule = [FillRule::NonZero, FillRule::EvenOdd][self.random.below(2)];
        tally.fill("new", &contours, rule, T::of(self.tolerance))
    }
}

fn results_are_right_and_tidy<T: Real>() {
    let tally = RefCell::new(Tally::default());
    check(300, any::<u64>().no_shrink(), |seed| {
        let (mut grid, tally) = (Grid::new::<T>(seed), &mut tally.borrow_mut());
        let (a, b, tolerance) = (grid.region::<T>(tally), grid.region(tally), T::of(grid.tolerance));
        for result in tally.combine("grid", &a, &b, tolerance) {
            assert_components(&result, tolerance);
        }
    });
    tally.borrow().assert_nearly_all_tidy();
}

fn areas_and_sets_obey_their_laws<T: Real>() {
    check(300, any::<u64>().no_shrink(), |seed| {
        let mut grid = Grid::new::<T>(seed);
        let [a, b, c] = [(); 3].map(|()| grid.region::<T>(&mut Tally::default()));
        let (all, tolerance) = ([a.contours(), b.contours(), c.contours()].concat(), T::of(grid.tolerance));
        let or = |x: &Region<T>, y: &Region<T>| x.union(y, tolerance).unwrap();
        let and = |x: &Region<T>, y: &Region<T>| x.intersection(y, tolerance).unwrap();
        let minus = |x: &Region<T>, y: &Region<T>| x.difference(y, tolerance).unwrap();
        let xor = |x: &Region<T>, y: &Region<T>| x.xor(y, tolerance).unwrap();

        // Each side of a law is at most three operations deep, and each may be wrong in a band along the contours.
        let length: f64 = widen(&all).iter().map(|contour| contour.length(grid.scale * 1e-3).unwrap()).sum();
        let band = 6.0 * reach(&all, tolerance) * length;
        let area = |region: &Region<T>| widen(region.contours()).iter().map(Spline::signed_area).sum::<f64>();
        assert!((area(&or(&a, &b)) + area(&and(&a, &b)) - area(&a) - area(&b)).abs() <= band);
        assert!((area(&minus(&a, &b)) + area(&and(&a, &b)) - area(&a)).abs() <= band);
        for (law, (left, right)) in [
            (or(&a, &a), a.clone()),
            (or(&a, &b), or(&b, &a)),
            (or(&a, &and(&a, &b)), a.clone()),
            (xor(&a, &b), minus(&or(&a, &b), &and(&a, &b))),
            (and(&a, &or(&b, &c)), or(&and(&a, &b), &and(&a, &c))),
            (minus(&a, &or(&b, &c)), and(&minus(&a, &b), &minus(&a, &c))),
        ]
        .iter()
        .enumerate()
        {
            assert!(area(&xor(left, right)).abs() <= band, "law {law}");
        }
        assert!(xor(&a, &a).is_empty() && minus(&a, &a).is_empty());
        assert_eq!(or(&a, &b), or(&a, &b));
    });
}

fn clipping_parts_a_spline<T: Real>() {
    check(600, any::<u64>().no_shrink(), |seed| {
        let mut grid = Grid::new::<T>(seed);
        let region = grid.region::<T>(&mut Tally::default());
        let splines = [grid.spline(), grid.spline()];
        assert_clips(&region, &splines, T::of(grid.tolerance));
    });
}

/// Asserts that the parts lie on the splines and on their own side, and have the splines' length between them.
#[track_caller]
pub fn assert_clips<T: Real>(region: &Region<T>, splines: &[Spline<T>], tolerance: T) {
    let (contours, wide) = (widen(region.contours()), widen(splines));
    let (outline, curves) = (segments(&contours), wide.iter().flatten().collect::<Vec<_>>());
    let all = [region.contours(), splines].concat();
    let (reach, rounding) = (reach(&all, tolerance), reach(&all, T::zero()) / 8.0);
    let sides = [region.clip_outside(splines, tolerance), region.clip(splines, tolerance)].map(|p| widen(&p.unwrap()));
    for (side, parts) in (0..).zip(&sides) {
        for point in parts.iter().flatten().flat_map(|curve| [0.001, 0.1, 0.37, 0.5, 0.8, 0.999].map(|t| curve.eval(t)))
        {
            assert!(curves.iter().any(|curve| is_near(curve, point, rounding)), "{point:?} is off the splines");
            let is_excused = || outline.iter().any(|curve| is_near(curve, point, reach));
            assert!(winding(&contours, point) == side || is_excused(), "{point:?} is on the wrong side");
        }
    }
    let length = |splines: &[Spline<f64>]| splines.iter().map(|spline| spline.length(rounding).unwrap()).sum::<f64>();
    let count = sides.iter().flatten().chain(&wide).map(Spline::segment_count).sum::<usize>() as f64;
    assert!((length(&sides[0]) + length(&sides[1]) - length(&wide)).abs() <= 2.0 * count * rounding);
}
