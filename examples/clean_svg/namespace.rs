//! Which elements are SVG's.

use roxmltree::Node;

const SVG: &str = "http://www.w3.org/2000/svg";

pub fn check_root(root: Node) -> Result<(), String> {
    match (root.tag_name().name(), root.tag_name().namespace()) {
        ("svg", None | Some(SVG)) => Ok(()),
        ("svg", Some(other)) => {
            Err(format!("not an SVG file: the root element is in the namespace {other}, not {SVG}"))
        }
        (other, _) => Err(format!("not an SVG file: the root element is <{other}>")),
    }
}

/// Whether this is an SVG element of one of these names. A file that declares no namespace is taken to mean SVG's.
pub fn is_svg(element: Node, names: &[&str]) -> bool {
    let (name, root) = (element.tag_name(), || element.document().root_element().tag_name());
    names.contains(&name.name()) && (name.namespace() == Some(SVG) || name.namespace() == root().namespace())
}
