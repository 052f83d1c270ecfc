//! Enough of CSS to tell which elements a style may give markers or another `d`. In doubt, it may.

use roxmltree::Node;

/// Whether the property draws at the nodes, or takes the place of the data and so may be animated from it.
pub fn is_node_property(name: &str) -> bool {
    let name = name.trim();
    // An escape could spell any name.
    name.contains('\\')
        || ["marker", "marker-start", "marker-mid", "marker-end", "d"]
            .iter()
            .any(|known| name.eq_ignore_ascii_case(known))
}

pub fn is_set(value: &str) -> bool {
    !value.split('!').next().is_some_and(|value| value.trim().eq_ignore_ascii_case("none"))
}

/// Whether a list of declarations sets such a property.
pub fn declares_node_property(declarations: &str) -> bool {
    let declarations = without_comments_and_strings(declarations);
    let mut pairs = declarations.split(';').filter_map(|declaration| declaration.split_once(':'));
    pairs.any(|(name, value)| is_node_property(name) && is_set(value))
}

/// The rules of a document's style sheets that set such a property.
#[derive(Default)]
pub struct Rules {
    selectors: Vec<Selector>,
    /// Whether a style sheet is in another file.
    pub has_unread: bool,
}

impl Rules {
    pub fn read(&mut self, sheet: &str) {
        let sheet = without_comments_and_strings(sheet);
        self.has_unread |= sheet.to_ascii_lowercase().contains("@import");
        // What stands before each brace that is still open.
        let mut open = Vec::new();
        for part in sheet.split_inclusive(['{', '}']) {
            let (declarations, prelude) = match part.strip_suffix('{') {
                Some(before) => before.rsplit_once(';').unwrap_or(("", before)),
                None => (part.trim_end_matches('}'), ""),
            };
            if declares_node_property(declarations) {
                self.add(&open);
            }
            if part.ends_with('{') {
                open.push(prelude.trim());
            } else {
                open.pop();
            }
        }
    }

    fn add(&mut self, open: &[&str]) {
        // Any element may run a keyframe. A comma within brackets does not end a selector.
        let is_keyframe = open.iter().any(|prelude| prelude.to_ascii_lowercase().contains("keyframes"));
        match open.last().filter(|list| !is_keyframe && !list.contains(['@', '\\', '|', '(', '['])) {
            Some(list) => self.selectors.extend(list.split(',').map(Selector::new)),
            None => self.selectors.push(Selector::default()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.selectors.is_empty()
    }

    pub fn may_select(&self, element: Node) -> bool {
        self.has_unread || self.selectors.iter().any(|selector| selector.may_select(element))
    }
}

/// The type, id and classes that a selector asks of the element itself. Whatever else it asks is taken to hold.
#[derive(Default)]
struct Selector {
    /// Each with its `#` or `.`, if it has one.
    names: Vec<String>,
}

impl Selector {
    fn new(text: &str) -> Self {
        let subject = text.trim().rsplit(|c: char| c.is_ascii_whitespace() || ">+~".contains(c)).next().unwrap_or("");
        let spaced = subject.replace('.', " .").replace('#', " #").replace(':', " :").replace(['*', '&'], "");
        Self { names: spaced.split_whitespace().filter(|name| !name.starts_with(':')).map(str::to_owned).collect() }
    }

    fn may_select(&self, element: Node) -> bool {
        let has =
            |attribute, name| element.attribute(attribute).is_some_and(|v| v.split_whitespace().any(|v| v == name));
        self.names.iter().all(|name| match (name.strip_prefix('#'), name.strip_prefix('.')) {
            (Some(id), _) => has("id", id),
            (_, Some(class)) => has("class", class),
            _ => element.tag_name().name().eq_ignore_ascii_case(name),
        })
    }
}

/// Either may hold a brace or a semicolon that is none, and so may an address.
fn without_comments_and_strings(css: &str) -> String {
    let (mut plain, mut rest) = (String::new(), css);
    while let Some(first) = rest.chars().next() {
        let past = |from: usize, end: &str| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let is_address = rest.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("url("));
        let (length, kept) = if rest.starts_with("/*") {
            (past(2, "*/"), "")
        } else if is_address && !rest[4..].trim_start().starts_with(['"', '\'']) {
            (past(4, ")"), "url()")
        } else if first == '"' || first == '\'' {
            (string_length(rest, first), "''")
        } else if first == '\\' {
            (1 + rest[1..].chars().next().map_or(0, char::len_utf8), "\\_")
        } else {
            (first.len_utf8(), &rest[..first.len_utf8()])
        };
        plain.push_str(kept);
        rest = &rest[length..];
    }
    plain
}

/// A string ends at its quote, or else with its line.
fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let end = text[1..].find(|c: char| {
        let ends = !is_escaped && (c == quote || c == '\n');
        is_escaped = !is_escaped && c == '\\';
        ends
    });
    end.map_or(text.len(), |at| at + 2)
}
