//! Offsets of splines and regions, against true distances. Those come from nearest points, and share nothing with them.

mod inflate;
mod spline;

use casteljau::{CubicBezier, Point, Spline};

use crate::common::Real;
use crate::region::contract::{widen, winding};

fn polyline(nodes: &[(f64, f64)]) -> Spline<f64> {
    Spline::from_segments(nodes.windows(2).map(|pair| CubicBezier::line(pair[0], pair[1]))).unwrap()
}

fn ring(nodes: &[(f64, f64)]) -> Spline<f64> {
    polyline(nodes).into_closed()
}

fn distance_to(splines: &[Spline<f64>], point: Point<f64>) -> f64 {
    splines.iter().map(|spline| spline.nearest(point).unwrap().distance).fold(f64::INFINITY, f64::min)
}

/// ρ, where M includes the distance.
fn rho<T: Real>(splines: &[Spline<T>], distance: f64) -> f64 {
    let allowances = splines.iter().map(|spline| spline.rounding_allowance().f64());
    allowances.fold(16.0 * T::epsilon().f64() * distance.abs(), f64::max)
}

fn points_on(splines: &[Spline<f64>]) -> impl Iterator<Item = Point<f64>> {
    splines.iter().flatten().flat_map(|c| [0.0, 0.3, 0.5, 0.7].map(|t| c.eval(t)))
}

/// Points along the segments, each with its unit normal to the left.
fn normals(splines: &[Spline<f64>]) -> impl Iterator<Item = (Point<f64>, Point<f64>)> {
    let normal = |c: CubicBezier<f64>, t| Some((c.eval(t), c.tangent(t)?.left()));
    splines.iter().flatten().flat_map(move |c| [0.03, 0.2, 0.45, 0.8].map(|t| normal(c, t))).flatten()
}
