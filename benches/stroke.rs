//! Stroking real paths, beside kurbo.

mod common;

use casteljau::{Cap, Join, Spline, Stroke};
use common::{Bench, size, to_kurbo_path};

fn main() {
    let paths: Vec<_> = common::splines().into_iter().map(|path| (to_kurbo_path(&path), size(&path), path)).collect();
    let segments = paths.iter().map(|(.., path)| path.segment_count()).sum();
    let styles = [
        ("round", Cap::Round, Join::Round, kurbo::Cap::Round, kurbo::Join::Round),
        ("miter", Cap::Butt, Join::Miter, kurbo::Cap::Butt, kurbo::Join::Miter),
    ];
    for ((name, cap, join, peer_cap, peer_join), width) in
        styles.into_iter().flat_map(|style| [(style, 0.02), (style, 0.5)])
    {
        let ours = || {
            let outlines = paths.iter().map(|(_, size, path)| {
                path.stroke(&Stroke::new(width * size).with_cap(cap).with_join(join), size / 1e3)
            });
            outlines.map(|outlines| outlines.unwrap().iter().map(Spline::segment_count).sum::<usize>()).sum::<usize>()
        };
        let peer = || {
            let style = move |size: f64| kurbo::Stroke::new(width * size).with_caps(peer_cap).with_join(peer_join);
            paths.iter().map(move |(path, size, _)| {
                kurbo::stroke(path, &style(*size), &kurbo::StrokeOpts::default(), size / 1e3)
            })
        };
        let group = format!("stroke, {name}, width {width}");
        let bench = Bench::in_rounds(5, |bench| {
            bench.run(&format!("{group}/ours"), segments, ours);
            bench.run(&format!("{group}/kurbo"), segments, || {
                peer().map(|outline| outline.elements().len()).sum::<usize>()
            });
        });
        bench.compare(&format!("{group}/ours"), &format!("{group}/kurbo"));
        let counts = [ours(), peer().map(|outline| outline.segments().count()).sum()];
        println!("| {group} | ours, kurbo: {counts:?} segments | {:.2}× |", counts[0] as f64 / counts[1] as f64);
    }
}
