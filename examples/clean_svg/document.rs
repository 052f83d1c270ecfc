//! Finding and replacing the path data of an SVG document.

use std::error::Error;

use casteljau::{Reduced, Spline, svg};
use roxmltree::{Document, Node, ParsingOptions};
use svgtypes::{PathParser, PathSegment};

/// What the command line asks for.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub tolerance: Option<f64>,
    pub simplify: bool,
}

#[derive(Debug, Default)]
pub struct Report {
    pub paths: usize,
    pub rewritten: usize,
    pub nodes_before: usize,
    pub nodes_after: usize,
    pub bound: f64,
}

/// The document with every path that gets fewer commands rewritten, and every other character as it was.
pub fn clean(text: &str, options: Options) -> Result<(String, Report), String> {
    let document = Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..Default::default() })
        .map_err(|error| format!("not well-formed XML: {error}"))?;
    let root = document.root_element().tag_name().name();
    if root != "svg" {
        return Err(format!("not an SVG file: the root element is <{root}>"));
    }

    let (mut report, mut edits) = (Report::default(), Vec::new());
    for element in
        document.descendants().filter(|node| matches!(node.tag_name().name(), "path" | "glyph" | "missing-glyph"))
    {
        let is_data = |attribute: &roxmltree::Attribute| attribute.name() == "d" && attribute.namespace().is_none();
        let Some(data) = element.attributes().find(is_data).filter(|data| data.value().trim() != "none") else {
            continue;
        };
        let (cleaned, bound) = clean_path(data.value(), options).map_err(|error| {
            format!("line {}: in the d attribute, {error}", document.text_pos_at(data.range().start).row)
        })?;
        let (before, after) = (Counts::of(data.value()), Counts::of(&cleaned));
        let rewrite = after.commands < before.commands && !depends_on_its_nodes(element);
        report.paths += 1;
        report.nodes_before += before.nodes;
        report.nodes_after += if rewrite { after.nodes } else { before.nodes };
        if rewrite {
            report.rewritten += 1;
            report.bound = report.bound.max(bound);
            edits.push((data.range_value(), cleaned));
        }
    }

    // Elements that come from an entity are met out of order, and once for each use.
    edits.sort_by_key(|(range, _)| range.start);
    edits.dedup();
    let (mut output, mut copied) = (String::new(), 0);
    for (range, data) in edits {
        output.extend([&text[copied..range.start], &data]);
        copied = range.end;
    }
    Ok((output + &text[copied..], report))
}

/// New path data, and a bound on its distance from the old.
fn clean_path(data: &str, options: Options) -> Result<(String, f64), Box<dyn Error>> {
    let tolerance = match options.tolerance {
        Some(tolerance) => tolerance,
        None => (size(&svg::parse(data, f64::INFINITY)?) / 1000.0).min(0.002),
    };
    // Converting arcs and rounding the output each get a twentieth of the tolerance.
    let share = tolerance / 20.0;
    let (mut cleaned, mut bound) = (Vec::new(), 0f64);
    for spline in svg::parse(data, share)? {
        let reduced = spline.merge_segments(18.0 * share)?;
        let reduced = if options.simplify { fewer(reduced, spline.simplify(18.0 * share)?) } else { reduced };
        bound = bound.max(reduced.error + spline.rounding_allowance());
        cleaned.push(reduced.spline);
    }
    if data.contains(['a', 'A']) {
        bound += share;
    }
    if share == 0.0 {
        return Ok((svg::write(&cleaned), bound));
    }
    let decimals = (-share.log10()).ceil().max(0.0);
    Ok((svg::write_rounded(&cleaned, decimals as usize), bound + 0.5f64.sqrt() * 0.1f64.powf(decimals)))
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

struct Counts {
    commands: usize,
    nodes: usize,
}

impl Counts {
    fn of(data: &str) -> Self {
        let plain = data.replace(|c: char| c == ',' || c.is_ascii_whitespace(), " ");
        let commands = PathParser::from(plain.as_str()).flatten();
        let nodes = commands.clone().filter(|command| !matches!(command, PathSegment::ClosePath { .. })).count();
        Self { commands: commands.count(), nodes }
    }
}

/// Markers are drawn at the nodes, and an animation of `d` needs the commands to match.
fn depends_on_its_nodes(element: Node) -> bool {
    let marks = |name: &str, value: &str| name.trim().starts_with("marker") && value.contains("url(");
    let marked = element.ancestors().flat_map(|node| node.attributes()).any(|attribute| {
        let mut declarations = attribute.value().split(';').filter_map(|declaration| declaration.split_once(':'));
        marks(attribute.name(), attribute.value())
            || attribute.name() == "style" && declarations.any(|(name, value)| marks(name, value))
    });
    marked || element.children().any(|child| child.attribute("attributeName") == Some("d"))
}
