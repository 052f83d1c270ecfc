//! Growing and shrinking real shapes, beside `i_overlay` and `cavalier_contours` on their flattened contours.

mod common;

use casteljau::{FillRule, Join, Region, Spline};
use common::{Bench, size};

/// As a share of the size. The peers get all of it for flattening, and `i_overlay` as much again for its arcs.
const TOLERANCES: [f64; 2] = [1e-3, 1e-5];

/// As a share of the size.
const DISTANCES: [f64; 3] = [0.01, -0.01, 0.1];

/// Every so many paths are taken, since the peers need seconds for all of them at the finer tolerance.
const STRIDE: usize = 8;

/// Inflates all shapes by a distance, and returns the number of segments of the results.
type Inflater<'a> = Box<dyn Fn(f64) -> usize + 'a>;

fn main() {
    let paths = if std::env::var_os("CASTELJAU_CORPUS").is_some() {
        common::corpus::unit_paths()
    } else {
        common::splines().iter().map(|ring| vec![ring.map(|point| point / size(ring)).unwrap()]).collect()
    };
    let paths: Vec<_> = paths.into_iter().step_by(STRIDE).collect();
    for tolerance in TOLERANCES {
        let fill = |path| Region::new(path, FillRule::NonZero, tolerance).unwrap();
        let regions: Vec<_> = paths.iter().map(fill).collect();
        DISTANCES.into_iter().for_each(|distance| compare_inflating(&regions, distance, tolerance));
    }
    time_spline_offsets(&paths.concat());
}

fn segment_count(splines: &[Spline<f64>]) -> usize {
    splines.iter().map(Spline::segment_count).sum()
}

fn compare_inflating(regions: &[Region<f64>], distance: f64, tolerance: f64) {
    let ours = |distance| {
        let inflated = regions.iter().map(|region| region.inflate(distance, Join::Round, 4.0, tolerance).unwrap());
        inflated.map(|region| segment_count(region.contours())).sum()
    };
    let inflaters: Vec<(&str, Inflater)> = vec![
        ("ours", Box::new(ours)),
        #[cfg(casteljau_peers)]
        ("i_overlay", peers::i_overlay(regions, tolerance)),
        #[cfg(casteljau_peers)]
        ("cavalier_contours", peers::cavalier_contours(regions, tolerance)),
    ];
    let group = format!("inflate by {distance} to {tolerance:e}");
    let segments = regions.iter().map(|region| segment_count(region.contours())).sum();
    let bench = Bench::in_rounds(1, |bench| {
        for (name, inflate) in &inflaters {
            bench.run_long(&format!("{group}/{name}"), segments, || inflate(distance));
        }
    });
    let our_count = inflaters[0].1(distance);
    bench.report(&format!("{group}/ours"));
    println!("| {group} | {segments} segments in, {our_count} out |");
    for (name, inflate) in &inflaters[1..] {
        bench.compare(&format!("{group}/ours"), &format!("{group}/{name}"));
        let count = inflate(distance);
        println!("| {group} | {name}: {count} segments | {:.2}× |", our_count as f64 / count as f64);
    }
}

fn time_spline_offsets(paths: &[Spline<f64>]) {
    let closed: Vec<_> = paths.iter().filter(|path| path.is_closed() && size(path) > 0.0).cloned().collect();
    let open: Vec<_> = closed.iter().map(|path| Spline::from_segments(path).unwrap()).collect();
    for (name, paths) in [("offset by 1% of the size/closed", closed), ("offset by 1% of the size/open", open)] {
        let sizes: Vec<_> = paths.iter().map(size).collect();
        let offset = |(path, size): (&Spline<f64>, &f64)| path.offset(size / 100.0, Join::Round, 4.0, size / 1e3);
        let job = || paths.iter().zip(&sizes).map(|case| offset(case).unwrap().len()).sum::<usize>();
        Bench::in_rounds(1, |bench| bench.run_long(name, segment_count(&paths), job)).report(name);
    }
}

/// Flattening and indexing the input are not timed.
#[cfg(casteljau_peers)]
mod peers {
    use cavalier_contours::polyline::{PlineCreation, PlineSource, PlineVertex, Polyline};
    use cavalier_contours::shape_algorithms::{Shape, ShapeOffsetOptions};
    use i_overlay::mesh::float::outline::offset::OutlineOffset;
    use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};

    use super::*;

    /// The peers get shapes of this size, for which the fixed epsilons of `cavalier_contours` are made.
    const SIZE: f64 = 1000.0;

    fn polygons(region: &Region<f64>, tolerance: f64) -> Vec<Vec<[f64; 2]>> {
        let polygon =
            |contour: &Spline<f64>| contour.flatten(tolerance).unwrap().skip(1).map(|p| (p * SIZE).0).collect();
        region.contours().iter().map(polygon).filter(|polygon: &Vec<_>| polygon.len() > 2).collect()
    }

    pub fn i_overlay(regions: &[Region<f64>], tolerance: f64) -> Inflater<'static> {
        let shapes: Vec<_> = regions.iter().map(|region| polygons(region, tolerance)).collect();
        Box::new(move |distance| {
            let step = 2.0 * (1.0 - tolerance / distance.abs()).acos();
            let style = OutlineStyle::new(distance * SIZE).line_join(LineJoin::Round(step));
            shapes.iter().flat_map(|shape| shape.outline(&style)).flatten().map(|polygon| polygon.len()).sum()
        })
    }

    pub fn cavalier_contours(regions: &[Region<f64>], tolerance: f64) -> Inflater<'static> {
        let polyline = |polygon: Vec<[f64; 2]>| {
            Polyline::from_iter(polygon.iter().map(|&[x, y]| PlineVertex::new(x, y, 0.0)), true)
        };
        let shape = |region| Shape::from_plines(polygons(region, tolerance).into_iter().map(polyline));
        let shapes: Vec<Shape<f64>> = regions.iter().map(shape).collect();
        Box::new(move |distance| {
            let offsets =
                shapes.iter().map(|shape| shape.parallel_offset(-distance * SIZE, &ShapeOffsetOptions::new()));
            let loops = offsets.flat_map(|shape| shape.ccw_plines.into_iter().chain(shape.cw_plines));
            loops.map(|indexed| indexed.polyline.vertex_count()).sum()
        })
    }
}
