//! Finding and replacing the path data of an SVG document.

use std::collections::BTreeMap;
use std::ops::Range;

use roxmltree::{Attribute, Document, Node, ParsingOptions};

use crate::namespace::{check_root, is_svg};
use crate::path::{self, Counts, Options};
use crate::protected::Protected;

#[derive(Debug, Default)]
pub struct Report {
    pub paths: usize,
    pub rewritten: usize,
    /// The paths that stay because they depend on their nodes.
    pub protected: usize,
    pub nodes_before: usize,
    pub nodes_after: usize,
    pub bound: f64,
    pub warnings: Vec<String>,
}

/// The document with every path rewritten that gets shorter and has fewer commands, and the rest as it was.
pub fn clean(text: &str, options: Options) -> Result<(String, Report), String> {
    let document = Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..Default::default() })
        .map_err(|error| format!("not well-formed XML: {error}"))?;
    check_root(document.root_element())?;
    let protected = Protected::find(&document);

    let (mut report, mut output, mut copied) = (Report::default(), String::new(), 0);
    let mut lines = LineCounter { text, at: 0, line: 1 };
    if protected.has_unread_style {
        report.warnings.push("a style sheet in another file may give markers to any path, so all stay".to_owned());
    }
    for path in paths(&document, &protected) {
        let (before, range) = (Counts::of(path.data.value()), value_range(text, &path.data));
        report.paths += 1;
        report.protected += usize::from(path.is_protected);
        report.nodes_before += before.nodes;
        let cleaned = path::clean(path.data.value(), options, path.may_be_stroked).inspect_err(|error| {
            let line = lines.line_at(path.data.range().start);
            report.warnings.push(format!("line {line}: in the d attribute, {error}; the path stays as it is"));
        });
        let Some(cleaned) = cleaned.ok().flatten().filter(|cleaned| {
            !path.is_protected
                && cleaned.data.len() < range.len()
                && Counts::of(&cleaned.data).commands < before.commands
        }) else {
            report.nodes_after += before.nodes;
            continue;
        };
        report.rewritten += 1;
        report.nodes_after += Counts::of(&cleaned.data).nodes;
        report.bound = report.bound.max(cleaned.bound);

        let mut edits = vec![(range, cleaned.data.as_str())];
        edits.extend(node_types(path.element).map(|stale| (with_space_before(text, stale.range()), "")));
        edits.sort_by_key(|(range, _)| range.start);
        for (range, replacement) in edits {
            output.extend([&text[copied..range.start], replacement]);
            copied = range.end;
        }
    }
    Ok((output + &text[copied..], report))
}

struct Path<'a, 'input> {
    element: Node<'a, 'input>,
    data: Attribute<'a, 'input>,
    is_protected: bool,
    may_be_stroked: bool,
}

/// The paths in the order of the text. One in an entity is met at each use of that, and any of them may protect it.
fn paths<'a, 'input>(document: &'a Document<'input>, protected: &Protected) -> impl Iterator<Item = Path<'a, 'input>> {
    let mut paths = BTreeMap::new();
    for element in document.descendants().filter(|&node| is_svg(node, &["path", "glyph", "missing-glyph"])) {
        let data = element.attributes().find(|attribute| attribute.name() == "d" && attribute.namespace().is_none());
        if let Some(data) = data.filter(|data| data.value().trim() != "none") {
            let path = paths.entry(data.range().start).or_insert(Path {
                element,
                data,
                is_protected: false,
                may_be_stroked: false,
            });
            path.is_protected |= protected.contains(element);
            path.may_be_stroked |= protected.may_be_stroked(element);
        }
    }
    paths.into_values()
}

/// Inkscape's letter for each node. Without it, Inkscape reads the types from the handles.
fn node_types<'a, 'input>(element: Node<'a, 'input>) -> Option<Attribute<'a, 'input>> {
    let named =
        |name| element.attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_some());
    // Under a path effect the letters belong to the effect's input, which does not change.
    named("nodetypes").filter(|_| named("original-d").is_none())
}

/// What stands between the attribute's quotes.
fn value_range(text: &str, attribute: &Attribute) -> Range<usize> {
    let Range { start, end } = attribute.range();
    start + text[start..end].find(['"', '\'']).map_or(0, |quote| quote + 1)..end - 1
}

fn with_space_before(text: &str, range: Range<usize>) -> Range<usize> {
    text[..range.start].trim_end().len()..range.end
}

/// Counts lines up to positions that rise, whichever way they end.
struct LineCounter<'a> {
    text: &'a str,
    at: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn line_at(&mut self, position: usize) -> usize {
        let passed = &self.text[self.at..position];
        self.line += passed.matches(['\r', '\n']).count() - passed.matches("\r\n").count();
        self.at = position;
        self.line
    }
}
