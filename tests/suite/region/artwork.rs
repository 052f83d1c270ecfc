//! Cases made from the corpus, and the hard cases of other libraries that lie beside it.

use casteljau::{CubicBezier, FillRule, Join, Point, Region, Spline, Stroke, svg};

use super::contract::{Tally, assert_components, is_near, operations, segment_count};
use super::grids::assert_clips;
use crate::common::{Random, Real, corpus};

/// The diagonal of the contours' box.
fn size(contours: &[Spline<f64>]) -> f64 {
    contours.iter().map(Spline::bounding_box).reduce(|all, one| all.union(&one)).map_or(0.0, |all| all.size().length())
}

fn narrow<T: Real>(contours: &[Spline<f64>]) -> Vec<Spline<T>> {
    contours.iter().map(|contour| contour.cast().unwrap()).collect()
}

/// Removes the overlaps of each shape and of both together, and applies the four operations.
fn check_pair<T: Real>(tally: &mut Tally, name: &str, shapes: [&[Spline<f64>]; 2], rule: FillRule, share: f64) {
    let (both, name) = (shapes.concat(), &format!("{name} at {share:e}"));
    let tolerance = T::of(share * size(&both));
    let [a, b] = shapes.map(|shape| tally.fill(name, &narrow(shape), rule, tolerance));
    tally.fill(name, &narrow(&both), rule, tolerance);
    tally.combine(name, &a, &b, tolerance);
}

#[test]
#[ignore = "needs booleans.jsonl beside the corpus"]
fn hard_cases_beside_the_corpus() {
    let mut tally = Tally::default();
    for line in corpus::read("../booleans.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let [a, b] = ["a", "b"].map(|key| svg::parse::<f64>(case[key].as_str().unwrap_or(""), 1e-6).unwrap());
        let rule = if case["fill"] == "evenodd" { FillRule::EvenOdd } else { FillRule::NonZero };
        let name = case["name"].as_str().unwrap();
        for share in [0.0, 1e-7, 1e-3] {
            check_pair::<f64>(&mut tally, name, [&a, &b], rule, share);
        }
        check_pair::<f32>(&mut tally, name, [&a, &b], rule, 1e-4);
    }
    tally.assert_nearly_all_tidy();
}

/// Runs `check` on every `stride`-th path of the corpus, moved into the unit square, at three precisions in turn.
fn on_the_corpus(stride: usize, check: [Check; 2]) {
    let paths = corpus::unit_paths();
    let (mut tally, mut random) = (Tally::default(), Random(stride as u64));
    for (turn, index) in (0..paths.len()).step_by(stride).enumerate() {
        let (precision, share) = [(0, 1e-7), (0, 1e-3), (1, 1e-4)][turn % 3];
        let mut case = Case { name: format!("path {index}"), path: &paths[index], paths: &paths, share, random };
        check[precision](&mut case, &mut tally);
        random = case.random;
    }
    tally.assert_nearly_all_tidy();
}

type Check = fn(&mut Case, &mut Tally);

struct Case<'a> {
    name: String,
    path: &'a [Spline<f64>],
    paths: &'a [Vec<Spline<f64>>],
    /// The tolerance over the size.
    share: f64,
    random: Random,
}

impl Case<'_> {
    fn other_path(&mut self) -> Vec<Spline<f64>> {
        self.paths[self.random.below(self.paths.len())].clone()
    }

    fn pair_with<T: Real>(&self, other: &[Spline<f64>], tally: &mut Tally) {
        check_pair::<T>(tally, &self.name, [self.path, other], FillRule::NonZero, self.share);
    }
}

macro_rules! corpus_tests {
    ($($test:ident: $check:ident every $stride:literal,)*) => {$(
        #[test]
        #[ignore = "needs the corpus"]
        fn $test() {
            on_the_corpus($stride, [$check::<f64>, $check::<f32>]);
        }
    )*};
}

corpus_tests! {
    corpus_paths_alone_and_with_themselves: alone every 1,
    corpus_contours_that_nothing_touches: untouched every 1,
    corpus_paths_with_nodes_added: with_nodes_added every 1,
    corpus_paths_with_shifted_copies: with_shifted_copy every 1,
    corpus_paths_laid_over_each_other: with_another every 1,
    corpus_paths_in_piles: in_a_pile every 23,
    corpus_paths_stroked: stroked every 1,
    corpus_paths_hatched: hatched every 1,
}

fn alone<T: Real>(case: &mut Case, tally: &mut Tally) {
    let (rule, tolerance) = ([FillRule::NonZero, FillRule::EvenOdd][case.random.below(2)], T::of(case.share));
    let region = tally.fill(&case.name, &narrow::<T>(case.path), rule, tolerance);
    assert_components(&region, tolerance);
    let [union, common, difference, xor] =
        operations().map(|(_, apply, _)| apply(&region, &region, tolerance).unwrap());
    if union != region || common != region {
        tally.combine(&case.name, &region, &region, tolerance);
    }
    assert!(difference.is_empty() && xor.is_empty(), "{}", case.name);
    assert!(segment_count(&union) <= segment_count(&region), "{}", case.name);
}

/// Whether a contour is simple and not thin, and comes within the tolerance of each node only once.
fn is_plain(contour: &Spline<f64>, tolerance: f64) -> bool {
    let count = contour.segment_count();
    let leaves = |curve: CubicBezier<f64>| {
        let away = (1..=64).map(|i| f64::from(i) / 64.0).find(|&t| curve.eval(t).distance(curve.p0) > tolerance);
        away.is_some_and(|t| !is_near(&curve.subsegment(t..1.0), curve.p0, tolerance))
    };
    let is_clear = |node: usize| {
        let after = |step: usize| contour.segment((node + step) % count);
        leaves(after(0))
            && leaves(after(count - 1).reverse())
            && (1..count - 1).all(|step| !is_near(&after(step), after(0).p0, tolerance))
    };
    2.0 * contour.signed_area().abs() > tolerance * contour.length(1e-6).unwrap()
        && (0..count).all(is_clear)
        && contour.self_intersections().unwrap().is_empty()
}

fn untouched<T: Real>(case: &mut Case, tally: &mut Tally) {
    // Turning a contour puts its extrema anywhere.
    for angle in [0.0, case.random.between(0.0, 7.0), case.random.between(0.0, 7.0)] {
        for contour in case.path {
            let turned = contour.map(|point| (point * angle.cos() + point.left() * angle.sin()).cast::<T>());
            let contour = turned.unwrap().into_closed();
            if is_plain(&contour.cast().unwrap(), case.share) {
                let region = Region::new([&contour], FillRule::NonZero, T::of(case.share)).unwrap();
                let expected = if contour.signed_area() > T::zero() { contour } else { contour.reverse() };
                assert_eq!(region.contours(), [expected], "{}", case.name);
                tally.results += 1;
            }
        }
    }
}

fn with_nodes_added<T: Real>(case: &mut Case, tally: &mut Tally) {
    let copy: Vec<_> = case.path.iter().map(|contour| corpus::clutter(contour, &mut case.random)).collect();
    case.pair_with::<T>(&copy, tally);
    if case.share < 1e-6 {
        let [a, b] = [case.path, &copy].map(|path| Region::new(path, FillRule::NonZero, case.share).unwrap());
        assert!(segment_count(&a.union(&b, case.share).unwrap()) <= segment_count(&b), "{}", case.name);
    }
}

fn with_shifted_copy<T: Real>(case: &mut Case, tally: &mut Tally) {
    let angle = [0.0, std::f64::consts::FRAC_PI_2, case.random.between(0.0, 7.0)][case.random.below(3)];
    let shift = Point([angle.cos(), angle.sin()]) * 10f64.powi(-2 - case.random.below(13) as i32);
    case.name += &format!(" shifted by {shift:?}");
    let copy: Vec<_> = case.path.iter().map(|contour| contour.map(|point| point + shift).unwrap()).collect();
    case.pair_with::<T>(&copy, tally);
}

fn with_another<T: Real>(case: &mut Case, tally: &mut Tally) {
    let other = case.other_path();
    case.pair_with::<T>(&other, tally);
}

fn in_a_pile<T: Real>(case: &mut Case, tally: &mut Tally) {
    let pile: Vec<_> = case.path.iter().cloned().chain((1..8).flat_map(|_| case.other_path())).collect();
    for rule in [FillRule::NonZero, FillRule::EvenOdd] {
        let region = tally.fill(&case.name, &narrow::<T>(&pile), rule, T::of(case.share));
        assert_components(&region, T::of(case.share));
    }
}

fn stroked<T: Real>(case: &mut Case, tally: &mut Tally) {
    let join = [Join::Round, Join::Miter, Join::Bevel][case.random.below(3)];
    let style = Stroke::new([0.005, 0.02, 0.2][case.random.below(3)]).with_join(join);
    let outline: Vec<_> = case.path.iter().flat_map(|contour| contour.stroke(&style, 1e-4).unwrap()).collect();
    tally.fill(&case.name, &narrow::<T>(&outline), FillRule::NonZero, T::of(case.share));
}

fn hatched<T: Real>(case: &mut Case, tally: &mut Tally) {
    let region = tally.fill(&case.name, &narrow::<T>(case.path), FillRule::NonZero, T::of(case.share));
    // Lines through nodes run along edges and touch extremes.
    let nodes: Vec<_> = case.path.iter().flat_map(Spline::nodes).collect();
    let along = [Point([2.0, 0.0]), Point([0.0, 2.0]), Point([2.0, 2.0])][case.random.below(3)];
    let line = |through: Point<f64>| Spline::builder(through - along).line_to(through + along).finish().unwrap();
    let lines: Vec<_> = (0..20).map(|_| line(nodes[case.random.below(nodes.len())])).collect();
    for splines in [lines, case.other_path(), case.path.to_vec()] {
        assert_clips(&region, &narrow(&splines), T::of(case.share));
    }
}
