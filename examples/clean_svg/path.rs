//! Cleaning the data of one path.

use std::error::Error;

use casteljau::{Reduced, Spline, svg};
use svgtypes::{PathParser, PathSegment};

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

pub fn clean(data: &str, options: Options) -> Result<Cleaned, Box<dyn Error>> {
    let tolerance = match options.tolerance {
        Some(tolerance) => tolerance,
        None => (size(&svg::parse(data, f64::INFINITY)?) * DEFAULT_PART_OF_SIZE).min(DEFAULT_TOLERANCE),
    };
    let (share, rest) = (SHARE * tolerance, (1.0 - 2.0 * SHARE) * tolerance);
    let (mut cleaned, mut bound) = (Vec::new(), 0f64);
    for spline in svg::parse(data, share)? {
        let reduced = spline.merge_segments(rest)?;
        let reduced = if options.simplify { fewer(reduced, spline.simplify(rest)?) } else { reduced };
        bound = bound.max(reduced.error + spline.rounding_allowance());
        cleaned.push(reduced.spline);
    }
    if data.contains(['a', 'A']) {
        bound += share;
    }
    // With no tolerance these are infinitely many, and nothing is rounded.
    let decimals = (-share.log10()).ceil().max(0.0);
    let rounding = 0.5f64.sqrt() * 0.1f64.powf(decimals);
    Ok(Cleaned { data: svg::write_compact(&cleaned, decimals as usize), bound: bound + rounding })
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
