//! Splits cubics, merges them back both as split and as saved with 3 decimals, and reports how many were restored.
//!
//! `cargo run --release --example split_merge [FILE]`
//!
//! FILE has one cubic on each line, as `x0 y0 x1 y1 x2 y2 x3 y3`. Blank lines and `#` comments are skipped.

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use casteljau::{CubicBezier, Point};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => show_one(),
        [path] => read_cubics(Path::new(path)).and_then(|curves| round_trip(&curves)),
        _ => Err("usage: split_merge [FILE]".to_owned()),
    };
    outcome.map(|()| ExitCode::SUCCESS).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}

fn show_one() -> Result<(), String> {
    let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
    let (left, right) = curve.split(0.3);
    let merged = left.merge(&right).map_err(|error| error.to_string())?;
    for (name, curve) in [("curve", curve), ("left", left), ("right", right), ("merged", merged.curve)] {
        println!("{name:>6}: {:.3?}", <[[f64; 2]; 4]>::from(curve));
    }
    println!("split found at t = {:.3}, within {:.1e}\n", merged.t, merged.error);
    println!("The same curve, split at 20000 other places:");
    round_trip(&vec![curve; 20_000])
}

fn round_trip(curves: &[CubicBezier<f64>]) -> Result<(), String> {
    // Multiples of the golden ratio spread evenly over [0.05, 0.95].
    let parameter = |index: usize| 0.05 + 0.9 * ((index + 1) as f64 * 0.618_033_988_749_895).fract();
    let pairs: Vec<_> = curves.iter().enumerate().map(|(index, curve)| curve.split(parameter(index))).collect();

    let save = |curve: CubicBezier<f64>| curve.map(|point| Point(point.0.map(with_3_decimals)));
    let saved: Vec<_> = pairs.iter().map(|&(left, right)| (save(left), save(right))).collect();
    let restored = [report("as split", &pairs, 0.0), report("as saved with 3 decimals", &saved, 0.002)];
    if restored == [curves.len(); 2] { Ok(()) } else { Err("some cubics were not restored".to_owned()) }
}

fn with_3_decimals(x: f64) -> f64 {
    format!("{x:.3}").parse().unwrap_or(x)
}

/// Merges all pairs on the vector path, and returns how many came back.
fn report(title: &str, pairs: &[(CubicBezier<f64>, CubicBezier<f64>)], tolerance: f64) -> usize {
    let mut results = Vec::with_capacity(pairs.len());
    let mut seconds = f64::INFINITY;
    for _ in 0..20 {
        results.clear();
        let start = Instant::now();
        CubicBezier::merge_many(pairs, tolerance, &mut results);
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }

    let (mut restored, mut worst) = (0, 0f64);
    for (index, result) in results.iter().enumerate() {
        match result {
            Ok(merged) => (restored, worst) = (restored + 1, worst.max(merged.error)),
            Err(error) => eprintln!("cubic {}, {title}: {error}", index + 1),
        }
    }
    println!("{title}, at tolerance {tolerance}");
    println!("  restored: {restored} of {}", pairs.len());
    println!("  worst bound: {worst:.2e}");
    println!("  throughput: {:.1} million merges per second", pairs.len() as f64 / seconds.max(1e-9) / 1e6);
    restored
}

fn read_cubics(path: &Path) -> Result<Vec<CubicBezier<f64>>, String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    // A byte-order mark overrides UTF-8.
    let (text, _, _) = encoding_rs::UTF_8.decode(&bytes);
    let mut curves = Vec::new();
    for (index, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let data = line.split('#').next().unwrap_or_default().trim();
        if !data.is_empty() {
            curves.push(parse_cubic(data).map_err(|cause| format!("{name}, line {}: {cause}", index + 1))?);
        }
    }
    if curves.is_empty() { Err(format!("{name} holds no cubics")) } else { Ok(curves) }
}

fn parse_cubic(line: &str) -> Result<CubicBezier<f64>, String> {
    let number = |word: &str| match word.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ => Err(format!("{word:?} is not a finite number; write 8 numbers like -1.5, with spaces between")),
    };
    match line.split_whitespace().map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [x0, y0, x1, y1, x2, y2, x3, y3] => Ok(CubicBezier::new((x0, y0), (x1, y1), (x2, y2), (x3, y3))),
        ref numbers => Err(format!("expected 8 numbers, found {}", numbers.len())),
    }
}
