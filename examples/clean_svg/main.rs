//! Removes redundant nodes from the paths of an SVG file.
//!
//! `cargo run --release --features svg --example clean_svg -- IN OUT`
//!
//! Only `d` attributes that get fewer commands and fewer bytes are rewritten. The rest of the file keeps its bytes, as
//! do paths that depend on their nodes and paths with an error. The guide's recipes have the details.

mod corners;
mod document;
mod encoding;
mod ids;
mod namespace;
mod path;
mod protected;
mod save;
mod style;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use document::Report;
use path::Options;
use save::save;

const USAGE: &str = "usage: clean_svg [--tolerance DISTANCE] [--simplify] IN OUT

  --tolerance  how far a path may move, in its own units
               (default: 0.002, or a thousandth of the path's size if that is less)
  --simplify   also refit segments that are not pieces of one cubic";

fn main() -> ExitCode {
    run(std::env::args_os().skip(1)).map(|()| ExitCode::SUCCESS).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}

fn run(mut arguments: impl Iterator<Item = OsString>) -> Result<(), String> {
    let (mut options, mut files) = (Options::default(), Vec::new());
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--help" | "-h") => {
                println!("{USAGE}");
                return Ok(());
            }
            Some("--simplify") => options.simplify = true,
            Some("--tolerance") => {
                let value = arguments.next().and_then(|text| text.to_str()?.parse::<f64>().ok());
                let value = value.filter(|value| value.is_finite() && *value >= 0.0);
                options.tolerance = Some(value.ok_or("--tolerance takes a number that is not negative, such as 0.01")?);
            }
            Some(flag) if flag.starts_with("--") => return Err(format!("unknown option {flag}\n{USAGE}")),
            _ => files.push(PathBuf::from(argument)),
        }
    }
    let [input, output] = &files[..] else { return Err(format!("expected two files\n{USAGE}")) };

    let bytes = std::fs::read(input).map_err(|error| format!("cannot read {}: {error}", input.display()))?;
    let (cleaned, report) = clean_bytes(&bytes, options).map_err(|cause| format!("{}: {cause}", input.display()))?;
    for warning in &report.warnings {
        eprintln!("warning: {}: {warning}", input.display());
    }
    save(output, &cleaned).map_err(|error| format!("cannot write {}: {error}", output.display()))?;
    println!("paths rewritten: {} of {}", report.rewritten, report.paths);
    if report.protected > 0 {
        println!("paths that depend on their nodes and stay: {}", report.protected);
    }
    println!("bytes: {} before, {} after", bytes.len(), cleaned.len());
    println!("nodes: {} before, {} after", report.nodes_before, report.nodes_after);
    println!("bound: no path moved by more than {:.3e} of its own units", report.bound * 1.001);
    Ok(())
}

fn clean_bytes(bytes: &[u8], options: Options) -> Result<(Vec<u8>, Report), String> {
    let (text, encoding) = encoding::decode(bytes)?;
    let (cleaned, report) = document::clean(&text, options)?;
    Ok((encoding::encode(&cleaned, encoding), report))
}
