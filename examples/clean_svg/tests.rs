use std::fs;

use crate::encoding::{Encoding, encode};
use crate::*;

/// A path that has a node to lose.
const PATH: &str = "<path id='p' class='thin line' d='M10 50h40h40'/>";

fn file(data: &str) -> String {
    format!(
        "<?xml version='1.0'?>\r\n<!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]>\r\n\
         <svg xmlns='&ns;'><!-- café d=\"M0 0h1h1\" -->\r\n<path id='é' d = \"{data}\"/>\
         <path d='m1,1 l2,3'/><path marker-mid='url(#dot)' d='M0 0h1h1'/></svg>\r\n"
    )
}

fn drawing(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' xmlns:x='x'>{body}</svg>"
    )
}

fn cleaned(text: &str) -> (String, Report) {
    document::clean(text, Options::default()).unwrap()
}

#[test]
fn only_the_path_data_changes_in_any_encoding() {
    let (big, little) = (Encoding::Utf16 { big_endian: true }, Encoding::Utf16 { big_endian: false });
    let marked = [Encoding::Utf8, big, little].map(|encoding| ("\u{feff}", encoding));
    for (mark, encoding) in marked.into_iter().chain([("", Encoding::Utf8), ("", little), ("", Encoding::Bytes)]) {
        let saved = |data| encode(&(mark.to_owned() + &file(data)), encoding);
        let (cleaned, report) = clean_bytes(&saved("M0 0h1\r\nh1v2"), Options::default()).unwrap();
        assert_eq!(cleaned, saved("M0 0H2V2"));
        assert_eq!((report.paths, report.rewritten, report.nodes_before, report.nodes_after), (3, 1, 9, 8));
        assert!(report.bound <= 0.002);
    }
}

#[test]
fn bad_input_names_its_cause() {
    let cause = |text: &str| clean_bytes(text.as_bytes(), Options::default()).unwrap_err();
    assert!(cause("<svg><path></svg>").starts_with("not well-formed XML"));
    assert_eq!(cause("<html/>"), "not an SVG file: the root element is <html>");
    assert!(cause("<svg xmlns='x'/>").starts_with("not an SVG file: the root element is in the namespace x"));
}

#[test]
fn a_bad_path_stays_and_the_rest_is_cleaned() {
    for newline in ["\n", "\r\n", "\r"] {
        let text = drawing(&["", "<path d='M0 0h1h1Lx'/>", PATH, "<path d='h1'/>"].join(newline));
        let (output, report) = cleaned(&text);
        assert_eq!(output, text.replace("h40h40", "H90"));
        assert_eq!(
            report.warnings[0],
            "line 2: in the d attribute, expected a number at byte 9; the path stays as it is"
        );
        assert!(report.warnings.len() == 2 && report.warnings[1].starts_with("line 4:"));
    }
}

#[test]
fn paths_that_depend_on_their_nodes_stay() {
    for body in [
        "@<use xlink:href='#p'/>",
        "@<use href=' self.svg#%70 '/>",
        "@<circle><animateMotion><mpath href='#p'/></animateMotion></circle>",
        "@<animate xlink:href='#p' attributeName='d'/>",
        "<path d='M10 50h40h40'><animate attributeName='d'/></path>",
        "<g>@<set attributeName='marker-mid' to='url(#m)'/></g>",
        "<g id='g'>@</g><set href='#g' attributeName='class' to='on'/><style>.on{marker:url(#m)}</style>",
        "<g id='g'>@</g><use marker-end='url(#m)'><set attributeName='href' to='#g'/></use>",
        "<g id='g'>@</g><g id='h'><use href='#g'/></g><g marker-mid='url(#m)'><use href='#h'/></g>",
        "<g style='fill:red; MARKER /**/ : var(--m)'>@</g>",
        "@<style>path{marker-mid:url(#m)}</style>",
        "@<style><![CDATA[circle, svg > .line.thin:hover { marker: URL('#m') ]]></style>",
        "@<style>a{content:'}'}<!-- -->@media print{#p{fill:url(a;/*);marker-end:url(#m)}}</style>",
        "@<style>svg{a{fill:red} marker:url(#m)}</style>",
        "@<style>:is(a, path) {marker:url(#m)}</style>",
        "@<style>@keyframes k{to{marker:url(#m)}}</style>",
        "@<style>path:hover{d:path('M0 0h1h1')}</style>",
        "@<style>@import 'more.css';</style>",
        "@<?xml-stylesheet href='more.css'?>",
        "@<x:link rel='stylesheet' href='more.css'/>",
    ] {
        let text = drawing(&if body.starts_with("<path") { body.to_owned() } else { body.replacen('@', PATH, 1) });
        let (output, report) = cleaned(&text);
        assert_eq!((output, report.protected), (text, 1));
    }
    let twice = format!("<!DOCTYPE svg [<!ENTITY p \"{PATH}\">]>{}", drawing("&p;<g marker-mid='url(#m)'>&p;</g>"));
    assert_eq!(cleaned(&twice).0, twice);
}

#[test]
fn other_paths_are_cleaned() {
    for body in [
        "<g style='marker:none;marker-end: none !important'>@</g>",
        "<marker markerWidth='3'>@</marker><path marker-end='url(#m)'/>",
        "<symbol id='s'>@</symbol><use href='#s'/>",
        "<g>@<animate attributeName='opacity'/></g>",
        "@<x:use href='#p'/>",
        "@<style>.arrow, g path#q, .thin.dashed {marker-end:url(#m)} path{fill:red /* marker:url(#m) */}</style>",
    ] {
        let text = drawing(&body.replacen('@', PATH, 1));
        assert_eq!(cleaned(&text).0, text.replace("h40h40", "H90"));
    }
    assert_eq!(cleaned(&format!("<svg>{PATH}</svg>")).1.rewritten, 1);
}

#[test]
fn a_stroke_keeps_what_turns_its_caps_and_joins() {
    let strokes = [
        "<path stroke='red' d='@'/>",
        "<g style='Stroke: red'><path d='@'/></g>",
        "<path class='a b' d='@'/><style>PATH.b{stroke:red}</style>",
        "<symbol id='s'><path d='@'/></symbol><use href='#s' stroke='red'/>",
        "<g><path d='@'/><set attributeName='stroke' to='red'/></g>",
        "<font><glyph d='@'/></font><text stroke='red'/>",
    ];
    for (data, filled, stroked) in [
        ("M20 50L50 50L80 50l.001 .001", "M20 50l60.001.001", "M20 50H80l.001.001"),
        ("M20 80L35 55L50 30l.001 0L80 80", "M20 80 50.001 30 80 80", "M20 80 50 30h.001L80 80"),
        // Rounding would lose this segment, and parsing the dot.
        ("M20 50h30h30l.00001 .00001", "M20 50H80", "M20 50h30h30l.00001 .00001"),
        ("M20 50h30h30v9Z Z", "M20 50H80v9z", "M20 50h30h30v9Z Z"),
        ("M20 50h30h30v9v9z", "M20 50H80V68z", "M20 50H80V68z"),
    ] {
        let cases = strokes.map(|body| (body, stroked)).into_iter().chain([("<path stroke='none' d='@'/>", filled)]);
        for (body, expected) in cases {
            assert_eq!(cleaned(&drawing(&body.replace('@', data))).0, drawing(&body.replace('@', expected)));
        }
    }
}

/// With a step for each pair of a link and an element, or of a rule and an element, this would take minutes.
#[test]
fn repeated_ids_and_many_rules_are_cheap() {
    let body = |i| format!("{PATH}<use href='#p' marker-end='url(#m)'/><style>.c{i}{{stroke:red}}</style>");
    assert_eq!(cleaned(&drawing(&(0..50_000).map(body).collect::<String>())).1.protected, 50_000);
}

#[test]
fn foreign_elements_and_paths_that_would_grow_stay() {
    let text =
        drawing("<x:path d='M0 0h1h1'/><path xmlns='' d='?'/><path d='M10 50a20 20 0 1 1 1 1h1h1h1h1h1h1h1h1'/>");
    let (output, report) = cleaned(&text);
    assert_eq!((output, report.paths, report.warnings.len()), (text, 1, 0));
}

#[test]
fn node_types_go_with_the_nodes() {
    for (before, after) in [
        ("<path\n x:nodetypes='ccc' d='M0 0h1h1'/>", "<path d='M0 0H2'/>"),
        ("<path d='M0 0h1h1' x:nodetypes='ccc' />", "<path d='M0 0H2' />"),
        ("<path d='M0 0h1v1' x:nodetypes='ccc'/>", "<path d='M0 0h1v1' x:nodetypes='ccc'/>"),
        ("<path d='M0 0h1h1' x:original-d='' x:nodetypes=''/>", "<path d='M0 0H2' x:original-d='' x:nodetypes=''/>"),
    ] {
        assert_eq!(cleaned(&drawing(before)).0, drawing(after));
    }
}

#[test]
fn a_failed_write_leaves_nothing_behind() {
    let folder = std::env::temp_dir().join(format!("clean_svg-test-{}", std::process::id()));
    fs::create_dir(&folder).unwrap();
    // A file cannot be renamed to a folder's name, so this fails once the draft is written.
    assert!(save(&folder.join("out.svg/"), b"new").is_err());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    for bytes in [b"old", b"new"] {
        save(&folder.join("out.svg"), bytes).unwrap();
        assert_eq!(fs::read(folder.join("out.svg")).unwrap(), bytes);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    fs::remove_dir_all(folder).unwrap();
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_icons_only_shrink_and_stay_within_the_bound() {
    use casteljau::{distance, svg};

    let corpus = PathBuf::from(std::env::var_os("CASTELJAU_CORPUS").expect("CASTELJAU_CORPUS must be set"));
    let mut rewritten = 0;
    for data in fs::read_to_string(corpus.join("icons.txt")).unwrap().lines() {
        let (output, report) = cleaned(&format!("<svg><path d='{data}'/></svg>"));
        let new = output.split('\'').nth(1).unwrap();
        assert!((new == data || new.len() < data.len()) && report.bound <= 0.002);
        if new != data {
            rewritten += 1;
            let [old, new] = [data, new].map(|data| svg::parse(data, 1e-6).unwrap());
            assert_eq!(old.len(), new.len());
            for (old, new) in old.iter().zip(&new).filter(|(old, _)| old.segment_count() > 0) {
                assert!(distance::hausdorff(old, new, 1e-5).unwrap().lower <= report.bound + 1e-6, "{data}");
            }
        }
    }
    assert!(rewritten > 0);
}
