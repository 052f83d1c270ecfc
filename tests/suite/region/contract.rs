//! The promises of a region, judged by winding numbers and nearest points. Neither shares a method with the sweep.

use casteljau::{CubicBezier, Error, FillRule, PenCommand, Point, Region, Spline};

use crate::common::{Random, Real};

pub type Operation<T> = fn(&Region<T>, &Region<T>, T) -> Result<Region<T>, Error>;
type Truth = fn(bool, bool) -> bool;

pub fn operations<T: Real>() -> [(&'static str, Operation<T>, Truth); 4] {
    [
        ("union", Region::union, |a, b| a || b),
        ("intersection", Region::intersection, |a, b| a && b),
        ("difference", Region::difference, |a, b| a && !b),
        ("xor", Region::xor, |a, b| a != b),
    ]
}

pub fn widen<T: Real>(contours: &[Spline<T>]) -> Vec<Spline<f64>> {
    contours.iter().map(|contour| contour.cast().unwrap()).collect()
}

pub fn winding(contours: &[Spline<f64>], point: Point<f64>) -> i32 {
    contours.iter().map(|contour| contour.winding(point).unwrap()).sum()
}

/// Tolerance + δ.
pub fn reach<T: Real>(contours: &[Spline<T>], tolerance: T) -> f64 {
    tolerance.f64() + 32.0 * contours.iter().map(|contour| contour.rounding_allowance().f64()).fold(0.0, f64::max)
}

pub fn segment_count<T: Real>(region: &Region<T>) -> usize {
    region.contours().iter().map(Spline::segment_count).sum()
}

/// The segments, with the line that closes an open contour.
pub fn segments<T: Real>(contours: &[Spline<T>]) -> Vec<CubicBezier<T>> {
    let closing =
        |contour: &Spline<T>| (!contour.is_closed()).then(|| CubicBezier::line(contour.end(), contour.start()));
    contours.iter().flat_map(|contour| contour.segments().chain(closing(contour))).collect()
}

pub fn is_near(curve: &CubicBezier<f64>, point: Point<f64>, reach: f64) -> bool {
    curve.control_box().inflate(reach).contains(point) && curve.nearest(point).unwrap().distance <= reach
}

/// 1 for a line, 2 for a quadratic and 3 for any other, as a pen would draw it.
pub fn degree<T: Real>(curve: &CubicBezier<T>) -> usize {
    match Spline::try_from(*curve).unwrap().commands().nth(1) {
        _ if curve.is_line() => 1,
        Some(PenCommand::QuadraticTo(..)) => 2,
        _ => 3,
    }
}

/// Points all over the curves' box, and beside every curve and node from just beyond `reach` outwards.
fn probes(curves: &[CubicBezier<f64>], reach: f64) -> Vec<Point<f64>> {
    let Some(bounds) = curves.iter().map(CubicBezier::control_box).reduce(|all, one| all.union(&one)) else {
        return Vec::new();
    };
    let mut random = Random(curves.len() as u64);
    let mut points = Vec::new();
    for _ in 0..32 {
        points.push(Point([0, 1].map(|axis| random.between(bounds.min[axis], bounds.max[axis]))));
    }
    for curve in curves {
        let (t, angle) = (random.unit(), random.between(0.0, 7.0));
        let normal = curve.tangent(t).map_or(Point([1.0, 0.0]), Point::left);
        let further = reach * 1000f64.powf(random.unit());
        points.extend([1.01 * reach, -1.01 * reach, further, -further].map(|offset| curve.eval(t) + normal * offset));
        points.push(curve.p0 + Point([angle.cos(), angle.sin()]) * (3.0 * reach));
    }
    points
}

/// Asserts that the result is right, and made of the input's own curves with no needless node.
#[track_caller]
pub fn assert_fills<T: Real>(
    name: &str,
    input: &[Spline<T>],
    belongs: &dyn Fn(Point<f64>) -> bool,
    result: &Region<T>,
    tolerance: T,
) {
    let reach = reach(input, tolerance);
    let (sources, contours) = (segments(input), widen(result.contours()));
    let curves: Vec<CubicBezier<f64>> = sources.iter().map(CubicBezier::cast).collect();
    assert!(contours.iter().all(|contour| contour.is_closed() && contour.start() == contour.end()), "{name}");

    for point in probes(&[curves.clone(), segments(&contours)].concat(), reach) {
        let (found, expected) = (winding(&contours, point), i32::from(belongs(point)));
        let is_excused = || curves.iter().any(|curve| is_near(curve, point, reach));
        assert!(found == expected || is_excused(), "{name}: winding number {found} at {point:?}, not {expected}");
    }

    for segment in segments(result.contours()) {
        let samples = [0.5, 0.0, 1.0, 0.2, 0.8].map(|t| segment.cast::<f64>().eval(t));
        let is_source = |(source, curve): (&CubicBezier<T>, &CubicBezier<f64>)| {
            samples.iter().all(|&point| is_near(curve, point, reach)) && degree(&segment) <= degree(source)
        };
        assert!(sources.iter().zip(&curves).any(is_source), "{name}: {segment:?} is no piece of the input");
    }

    // A node inside one input segment, with no other near it, must be where that segment crosses itself.
    for contour in &contours {
        for (before, after) in contour.segments().zip(contour.segments().cycle().skip(1)) {
            let is_junction = || curves.iter().filter(|curve| is_near(curve, after.p0, reach)).count() > 1;
            let is_given = || curves.iter().any(|curve| curve.p0.distance(after.p0) <= reach);
            assert!(before.merge(&after).is_err() || is_given() || is_junction(), "{name}: {after:?} is cut off");
        }
    }
}

/// Whether no segment is shorter, and no contour thinner on average, than a tenth of the tolerance.
pub fn is_tidy<T: Real>(region: &Region<T>, tolerance: T) -> bool {
    let least = tolerance.f64() / 10.0;
    widen(region.contours()).iter().all(|contour| {
        let length = |curve: CubicBezier<f64>| (0..4).map(move |i| [i, i + 1].map(|i| curve.eval(f64::from(i) / 4.0)));
        let lengths: Vec<f64> = contour.segments().map(|c| length(c).map(|[a, b]| a.distance(b)).sum()).collect();
        lengths.iter().all(|&length| length >= least)
            && 2.0 * contour.signed_area().abs() >= least * lengths.iter().sum::<f64>()
    })
}

/// How many results were checked, and which were not tidy.
#[derive(Debug, Default)]
pub struct Tally {
    pub results: usize,
    pub untidy: Vec<String>,
}

impl Tally {
    fn count<T: Real>(&mut self, name: &str, region: &Region<T>, tolerance: T) {
        self.results += 1;
        self.untidy.extend((!is_tidy(region, tolerance)).then(|| name.to_owned()));
    }

    /// Checks [`Region::new`].
    #[track_caller]
    pub fn fill<T: Real>(&mut self, name: &str, contours: &[Spline<T>], rule: FillRule, tolerance: T) -> Region<T> {
        let (region, wide) = (Region::new(contours, rule, tolerance).unwrap(), widen(contours));
        assert_fills(name, contours, &|point| rule.contains(&wide, point).unwrap(), &region, tolerance);
        self.count(name, &region, tolerance);
        region
    }

    /// Checks the four operations, and gives their results.
    #[track_caller]
    pub fn combine<T: Real>(&mut self, name: &str, a: &Region<T>, b: &Region<T>, tolerance: T) -> [Region<T>; 4] {
        let (input, wide) = ([a.contours(), b.contours()].concat(), [a, b].map(|region| widen(region.contours())));
        operations().map(|(operation, apply, truth)| {
            let (name, result) = (format!("{name}, {operation}"), apply(a, b, tolerance).unwrap());
            let belongs = |point| truth(winding(&wide[0], point) > 0, winding(&wide[1], point) > 0);
            assert_fills(&name, &input, &belongs, &result, tolerance);
            self.count(&name, &result, tolerance);
            result
        })
    }

    #[track_caller]
    pub fn assert_nearly_all_tidy(&self) {
        println!("{} of {} results are not tidy: {:?}", self.untidy.len(), self.results, self.untidy);
        assert!(self.results > 0 && 200 * self.untidy.len() <= self.results);
    }
}

/// Asserts that each component is one outer contour with holes in it, and that together they are the region.
#[track_caller]
pub fn assert_components<T: Real>(region: &Region<T>, tolerance: T) {
    let (reach, all) = (reach(region.contours(), tolerance), segments(&widen(region.contours())));
    let parts: Vec<_> = region.components().iter().map(|part| widen(part.contours())).collect();
    assert_eq!(parts.iter().map(Vec::len).sum::<usize>(), region.contours().len());
    for part in &parts {
        // Within the tolerance a contour may cross itself, so the area of one that is no wider has no sure sign.
        let is_thin = -2.0 * part[0].signed_area() < reach * part[0].length(reach).unwrap();
        assert!(part[0].signed_area() > 0.0 || is_thin && part.len() == 1, "{part:?}");
        assert!(part[1..].iter().all(|hole| hole.signed_area() < 0.0), "{part:?}");
        for point in probes(&segments(part), reach) {
            assert!(matches!(winding(part, point), 0 | 1) || all.iter().any(|curve| is_near(curve, point, reach)));
        }
    }
}
