//! Cleaning the data of one path.

use std::error::Error;

use casteljau::{Reduced, Spline, svg};
use svgtypes::{PathParser, PathSegment};

use crate::corners::{corners, have_same_corners};

/// Unless a tolerance is given it is this, which covers coordinates that were saved with three decimals…
const DEFAULT_TOLERANCE: f64 = 0.002;
/// …or this part of a small path's size.
const DEFAULT_PART_OF_SIZE: f64 = 0.001;
/// Converting arcs and rounding the output each get this part of the tolerance.
const SHARE: f64 = 0.05;

/// What the command line asks for.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub tolerance: Option<f64>,
    pub simplify: bool,
}

pub struct Cleaned {
    pub data: String,
    /// A bound on its distance from the old data.
    pub bound: f64,
}

/// `None` if the path `may_be_stroked` and its stroke would change.
pub fn clean(data: &str, options: Options, may_be_stroked: bool) -> Result<Option<Cleaned>, Box<dyn Error>> {
    let tolerance = match options.tolerance {
        Some(tolerance) => tolerance,
        None => (size(&svg::parse(data, f64::INFINITY)?) * DEFAULT_PART_OF_SIZE).min(DEFAULT_TOLERANCE),
    };
    let (share, rest) = (SHARE * tolerance, (1.0 - 2.0 * SHARE) * tolerance);
    let (splines, mut cleaned, mut bound) = (svg::parse(data, share)?, Vec::new(), 0f64);
    for spline in &splines {
        // The ends of a part stay, and with them a tiny segment between two corners.
        let parts = if may_be_stroked { between_corners(spline)? } else { vec![spline.clone()] };
        let mut points = vec![spline.start()];
        for part in parts {
            let reduced = part.merge_segments(rest)?;
            let reduced = if options.simplify { fewer(reduced, part.simplify(rest)?) } else { reduced };
            bound = bound.max(reduced.error + spline.rounding_allowance());
            points.extend(&reduced.spline.points()[1..]);
        }
        let joined = Spline::from_points(points)?;
        cleaned.push(if spline.is_closed() { joined.into_closed() } else { joined });
    }
    if data.contains(['a', 'A']) {
        bound += share;
    }
    // With no tolerance these are infinitely many, and nothing is rounded.
    let decimals = (-share.log10()).ceil().max(0.0);
    let rounding = 0.5f64.sqrt() * 0.1f64.powf(decimals);
    let cleaned = Cleaned { data: svg::write_compact(&cleaned, decimals as usize), bound: bound + rounding };
    if may_be_stroked {
        let written = svg::parse(&cleaned.data, share)?;
        let is_same = |(old, new)| have_same_corners(old, new, cleaned.bound);
        if has_closing_dot(data) || written.len() != splines.len() || !splines.iter().zip(&written).all(is_same) {
            return Ok(None);
        }
    }
    Ok(Some(cleaned))
}

/// The parts of a spline between its corners, from its start.
fn between_corners(spline: &Spline<f64>) -> Result<Vec<Spline<f64>>, casteljau::Error> {
    let nodes = corners(spline).into_iter().map(|corner| corner.node).filter(|&node| node < spline.segment_count());
    let mut cuts: Vec<_> = nodes.map(|node| (node, 0.0)).collect();
    if !cuts.is_empty() {
        cuts.push((0, 0.0));
    }
    spline.cut_at(cuts)
}

/// A second `Z` in a row is a subpath of length 0, which a cap turns into a dot. Parsing leaves it out.
fn has_closing_dot(data: &str) -> bool {
    data.replace(|c: char| c.is_ascii_whitespace(), "").to_ascii_uppercase().contains("ZZ")
}

fn fewer(a: Reduced<f64>, b: Reduced<f64>) -> Reduced<f64> {
    if b.spline.segment_count() < a.spline.segment_count() { b } else { a }
}

fn size(splines: &[Spline<f64>]) -> f64 {
    let extent = |axis: usize| {
        let values = splines.iter().flat_map(Spline::points).map(|point| point[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    extent(0).max(0.0).hypot(extent(1).max(0.0))
}

/// What the data holds before any error, with an arc as one command.
pub struct Counts {
    pub commands: usize,
    pub nodes: usize,
}

impl Counts {
    pub fn of(data: &str) -> Self {
        let plain = data.replace(|c: char| c == ',' || c.is_ascii_whitespace(), " ");
        let commands = PathParser::from(plain.as_str()).flatten();
        let nodes = commands.clone().filter(|command| !matches!(command, PathSegment::ClosePath { .. })).count();
        Self { commands: commands.count(), nodes }
    }
}
