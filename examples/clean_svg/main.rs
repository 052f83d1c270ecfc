//! Removes redundant nodes from the paths of an SVG file.
//!
//! `cargo run --release --features svg --example clean_svg -- IN OUT`
//!
//! Only `d` attributes that get fewer commands are rewritten. The rest of the file keeps its bytes, as do paths
//! that are animated or that a `marker` or `style` attribute gives markers.

mod document;
mod encoding;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use document::{Options, Report};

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
    save(output, &cleaned).map_err(|error| format!("cannot write {}: {error}", output.display()))?;
    println!("paths rewritten: {} of {}", report.rewritten, report.paths);
    println!("nodes: {} before, {} after", report.nodes_before, report.nodes_after);
    println!("bound: no path moved by more than {:.3e} of its own units", report.bound * 1.001);
    Ok(())
}

fn clean_bytes(bytes: &[u8], options: Options) -> Result<(Vec<u8>, Report), String> {
    let (text, encoding) = encoding::decode(bytes)?;
    let (cleaned, report) = document::clean(&text, options)?;
    Ok((encoding::encode(&cleaned, encoding), report))
}

/// Replaces an existing file in one step, so that a failed write cannot destroy the input.
fn save(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    if !path.is_file() {
        return std::fs::write(path, bytes);
    }
    let path = path.canonicalize()?;
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    std::fs::write(&draft, bytes)
        .and_then(|()| std::fs::set_permissions(&draft, path.metadata()?.permissions()))
        .and_then(|()| std::fs::rename(&draft, &path))
        .inspect_err(|_| drop(std::fs::remove_file(&draft)))
}

#[cfg(test)]
mod tests {
    use super::encoding::{Encoding, encode};
    use super::*;

    fn file(data: &str) -> String {
        format!(
            "<?xml version='1.0'?>\r\n<!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]>\r\n\
             <svg xmlns='&ns;'><!-- café d=\"M0 0h1h1\" -->\r\n<path id='é' d = \"{data}\"/>\
             <path d='m1,1 l2,3'/><path marker-mid='url(#dot)' d='M0 0h1h1'/></svg>\r\n"
        )
    }

    #[test]
    fn only_the_path_data_changes_in_any_encoding() {
        let (big, little) = (Encoding::Utf16 { big_endian: true }, Encoding::Utf16 { big_endian: false });
        let marked = [Encoding::Utf8, big, little].map(|encoding| ("\u{feff}", encoding));
        for (mark, encoding) in marked.into_iter().chain([("", Encoding::Utf8), ("", little), ("", Encoding::Bytes)]) {
            let saved = |data| encode(&(mark.to_owned() + &file(data)), encoding);
            let (cleaned, report) = clean_bytes(&saved("M0 0h1\r\nh1v2"), Options::default()).unwrap();
            assert_eq!(cleaned, saved("M0 0L2 0L2 2"));
            assert_eq!((report.paths, report.rewritten, report.nodes_before, report.nodes_after), (3, 1, 9, 8));
            assert!(report.bound <= 0.002);
        }
    }

    #[test]
    fn bad_input_names_its_cause() {
        let cause = |text: &str| clean_bytes(text.as_bytes(), Options::default()).unwrap_err();
        assert_eq!(cause(&file("M0 0Lx")), "line 4: in the d attribute, expected a number at byte 5");
        assert!(cause("<svg><path></svg>").starts_with("not well-formed XML"));
        assert_eq!(cause("<html/>"), "not an SVG file: the root element is <html>");
    }
}
