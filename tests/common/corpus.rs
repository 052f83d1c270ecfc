//! The corpus of real artwork, and seeded random numbers to vary it with. The benchmarks use this file too.

use std::path::PathBuf;

use casteljau::CubicBezier;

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
