//! The corpus of real artwork, and seeded random numbers to vary it with. The benchmarks use this file too.

use std::path::PathBuf;

use casteljau::{CubicBezier, Float, Spline};

pub fn read(name: &str) -> String {
    let folder = std::env::var_os("CASTELJAU_CORPUS").expect("CASTELJAU_CORPUS must name the corpus folder");
    let path = PathBuf::from(folder).join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn cubics() -> Vec<CubicBezier<f64>> {
    let parse = |line: &str| {
        let v: Vec<f64> = line.split_whitespace().map(|word| word.parse().unwrap()).collect();
        CubicBezier::new((v[0], v[1]), (v[2], v[3]), (v[4], v[5]), (v[6], v[7]))
    };
    let cubics: Vec<_> = read("cubics.txt").lines().map(parse).collect();
    assert!(!cubics.is_empty());
    cubics
}

/// A linear congruential generator: the same numbers on every machine.
pub struct Random(pub u64);

impl Random {
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }
}

/// The path data of all three path files, one string for each path.
pub fn paths() -> Vec<String> {
    let files = ["clipart.txt", "glyphs.txt", "icons.txt"].map(read);
    files.iter().flat_map(|file| file.lines().map(str::to_owned)).collect()
}

/// Every subpath that has a segment, with arcs within 1e-3.
#[cfg(feature = "svg")]
pub fn splines() -> Vec<Spline<f64>> {
    let subpaths = paths().into_iter().flat_map(|data| casteljau::svg::parse(&data, 1e-3).unwrap());
    subpaths.filter(|spline| spline.segment_count() > 0).collect()
}

/// The subpaths of each path of some size, moved to the origin and scaled so that their box has a diagonal of 1.
#[cfg(feature = "svg")]
pub fn unit_paths() -> Vec<Vec<Spline<f64>>> {
    let to_unit = |data: &String| {
        let mut path: Vec<Spline<f64>> = casteljau::svg::parse(data, 1e-3).unwrap();
        path.retain(|spline| spline.segment_count() > 0);
        let bounds = path.iter().map(Spline::bounding_box).reduce(|all, one| all.union(&one))?;
        path.iter().map(|spline| spline.map(|point| (point - bounds.min) / bounds.size().length()).ok()).collect()
    };
    paths().iter().filter_map(to_unit).collect()
}

/// The spline with each segment split 1 to 3 times.
pub fn clutter<T: Float, const D: usize>(spline: &Spline<T, D>, random: &mut Random) -> Spline<T, D> {
    let mut pieces = Vec::new();
    for mut rest in spline.segments() {
        for _ in 0..1 + random.below(3) {
            let (piece, remainder) = rest.split(T::from(random.between(0.05, 0.95)).unwrap());
            pieces.push(piece);
            rest = remainder;
        }
        pieces.push(rest);
    }
    let cluttered = Spline::from_segments(pieces).unwrap();
    if spline.is_closed() { cluttered.into_closed() } else { cluttered }
}
