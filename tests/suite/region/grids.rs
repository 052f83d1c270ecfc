//! Properties on small grids, where nodes, edges and tangents coincide all the time.

use std::cell::RefCell;

use casteljau::{CubicBezier, FillRule, Point, Region, Spline};
use proptest::prelude::*;

use super::contract::{Tally, assert_components, is_near, reach, segments, widen, winding};
use crate::common::{Random, Real, check, corpus, in_both_precisions};

in_both_precisions!(
    results_are_right_and_tidy,
    stacks_of_near_copies_are_right,
    results_are_good_input,
    areas_and_sets_obey_their_laws,
    clipping_parts_a_spline
);

/// A grid of up to 5 × 5 points, and a tolerance. It is exact, or squashed, turned, moved far away or shaken.
struct Grid {
    random: Random,
    side: usize,
    /// How many of these kinds of segment occur: lines, quadratics, cubics, and pieces of earlier curves.
    kinds: usize,
    drawn: Vec<CubicBezier<f64>>,
    squash: f64,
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
        let (epsilon, range) = (T::epsilon().f64(), 2f64.powi(T::SCALE_RANGE - 12));
        let tolerance = pick(&[0.0, 0.0, 0.0, 1e-9, 1e-4, 1e-2, 0.1, 0.7]);
        let squash = pick(&[1.0, 1.0, 1.0, 1.0, 1.0, 1e-2, epsilon.sqrt(), 3000.0 * epsilon]);
        let turn = pick(&[0.0, 0.0, std::f64::consts::FRAC_PI_2, 1e-13, 1e-7, 0.7]);
        let shake = pick(&[0.0, 0.0, 0.0, 4.0, 100.0, 1000.0, 1e5]) * epsilon;
        let shake = pick(&[shake, shake, shake, shake, tolerance / 4.0, tolerance]);
        let (origin, scale) = (pick(&[0.0, 0.0, -2.0, 100.0, 2000.0]), pick(&[1.0, 1.0, 0.1, range, 1.0 / range]));
        let (side, kinds, drawn) = (3 + random.below(3), 1 + random.below(5), Vec::new());
        Self { random, side, kinds, drawn, squash, turn, origin, shake, scale, tolerance: tolerance * scale }
    }

    fn point(&mut self) -> Point<f64> {
        Point([(); 2].map(|()| self.random.below(self.side) as f64))
    }

    fn place<T: Real>(&mut self, point: Point<f64>) -> Point<T> {
        let [x, y] = [point.x(), point.y() * self.squash].map(|at| at + self.shake * self.random.between(-1.0, 1.0));
        let (sin, cos) = self.turn.sin_cos();
        Point([x * cos - y * sin, x * sin + y * cos].map(|value| T::of((value + self.origin) * self.scale)))
    }

    fn spline<T: Real>(&mut self) -> Spline<T> {
        let mut end = self.point();
        let mut pen = Spline::builder(self.place(end));
        for _ in 0..1 + self.random.below(6) {
            let mut curve = CubicBezier::new(end, self.point(), self.point(), self.point());
            let kind = self.random.below(self.kinds);
            if kind > 2 && !self.drawn.is_empty() {
                let [from, to] = [(); 2].map(|()| self.random.below(7) as f64 / 6.0);
                curve = self.drawn[self.random.below(self.drawn.len())].subsegment(from..to);
                pen.line_to(self.place(curve.p0));
            } else if kind > 1 {
                self.drawn.push(curve);
            }
            match kind {
                0 => pen.line_to(self.place(curve.p3)),
                1 => pen.quadratic_to(self.place(curve.p1), self.place(curve.p3)),
                _ => pen.cubic_to(self.place(curve.p1), self.place(curve.p2), self.place(curve.p3)),
            };
            end = curve.p3;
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
    check(500, any::<u64>().no_shrink(), |seed| {
        let (mut grid, tally) = (Grid::new::<T>(seed), &mut tally.borrow_mut());
        let (a, b, tolerance) = (grid.region::<T>(tally), grid.region(tally), T::of(grid.tolerance));
        for result in tally.combine("grid", &a, &b, tolerance) {
            assert_components(&result, tolerance);
        }
    });
    tally.borrow().assert_nearly_all_tidy();
}

/// The copies are about a snap apart, so that some of their nodes and edges merge and some just fail to.
fn stacks_of_near_copies_are_right<T: Real>() {
    check(60, any::<u64>().no_shrink(), |seed| {
        let mut grid = Grid::new::<T>(seed);
        let (original, tolerance) = ([grid.spline::<T>()], T::of(grid.tolerance));
        let (spread, random) = (reach(&original, tolerance) * 0.01f64.powf(grid.random.unit()), &mut grid.random);
        let mut copies = Vec::new();
        for _ in 0..2 + random.below(5) {
            let [shift, stretch] = [(); 2].map(|()| Point([(); 2].map(|()| spread * random.between(-1.0, 1.0))));
            let start = original[0].start();
            let moved = |point: Point<T>| point + (shift + stretch * ((point - start).x().f64() / grid.scale)).cast();
            let copy = original[0].map(moved).unwrap();
            let copy = if random.below(3) == 0 { corpus::clutter(&copy, random) } else { copy };
            copies.push(if random.below(3) == 0 { copy.reverse() } else { copy });
        }
        for rule in [FillRule::NonZero, FillRule::EvenOdd] {
            Tally::default().fill("stack", &copies, rule, tolerance);
        }
    });
}

#[test]
fn braids_at_the_rounding_are_right() {
    check(40, any::<u64>().no_shrink(), braid_is_right);
    // About one braid in a thousand needs a connector, as these do.
    [5280455010867741847, 14745213015357896118].into_iter().for_each(braid_is_right);
}

/// Many edges cross in a band that is a few dozen ρ wide, where the sweep can hardly tell their order.
fn braid_is_right(seed: u64) {
    let mut random = Random(seed);
    let width = 16.0 * f64::EPSILON * 300f64.powf(random.unit());
    let (turn, bend) = ([0.0, 1e-15, 1e-13, 1e-3, 0.7][random.below(5)], [0.0, 0.0, 1e-14, 0.5][random.below(4)]);
    let (is_ragged, count) = (random.below(2) == 0, 4 + random.below(16));
    let place = |x: f64, y: f64| Point([x, y + 0.75]) * f64::cos(turn) + Point([-y - 0.75, x]) * f64::sin(turn);
    let mut strand = || {
        let [from, to] = [-1.0, 1.0].map(|end| if is_ragged { end * random.unit() } else { end });
        let [a, b, c] = [from * from, from * to, to * to].map(|square| bend * square + width * random.unit());
        let mut pen = Spline::builder(place(from, a));
        match random.below(2) {
            0 if bend < 0.1 => pen.line_to(place(to, c)),
            _ => pen.quadratic_to(place(from.midpoint(to), b), place(to, c)),
        };
        pen.line_to(place(random.between(-1.0, 1.0), random.between(-1.0, 1.0))).close().unwrap()
    };
    let braid: Vec<_> = (0..count).map(|_| strand()).collect();
    for rule in [FillRule::NonZero, FillRule::EvenOdd] {
        Tally::default().fill("braid", &braid, rule, 0.0);
    }
}

/// Each result goes into the next operation, at another tolerance, with a region that it has met before.
fn results_are_good_input<T: Real>() {
    check(30, any::<u64>().no_shrink(), |seed| {
        let (mut grid, tally) = (Grid::new::<T>(seed), &mut Tally::default());
        let mut regions = vec![grid.region::<T>(tally), grid.region(tally), grid.region(tally)];
        for _ in 0..4 {
            let tolerance = T::of(grid.tolerance * [0.0, 0.01, 1.0, 3.0][grid.random.below(4)]);
            let other = &regions[grid.random.below(regions.len() - 1)];
            let results = tally.combine("chain", &regions[regions.len() - 1], other, tolerance);
            regions.push(results[grid.random.below(4)].clone());
        }
    });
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
