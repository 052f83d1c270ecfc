//! Which straight edges are meant as lines, and which are only steps of a polyline that traces a curve.
//!
//! A curve through an edge of length L, which turns by θ at the edge's ends, bulges from it by L·θ/8. If that is
//! about the tolerance or less, the edge may well be a chord of that curve. If it is more, no curve is near it.

use crate::measure::distance_from_chord;
use crate::numeric::Point;
use crate::reduce::fitter::piece::Piece;
use crate::reduce::source::{Curve, Source, angle_between};

/// Of the tolerance: an edge longer than this is long.
pub(in crate::reduce) const LONG: f64 = 8.0;

/// Of its length: a cubic that strays no further from its chord is a straight edge with its handles drawn out.
const STRAIGHT: f64 = 1e-5;

/// Rounding takes its handles further off. They may be this share of its length, and of the tolerance, from the chord.
const ROUNDED_OF_LENGTH: f64 = 2e-3;
const ROUNDED_OF_TOLERANCE: f64 = 0.25;

/// The fewest edges that trace a curve.
const FEWEST_STEPS: usize = 3;

/// Of an edge's length: how far beyond its ends the polyline is looked at, which evens out stairs and jitter.
const SURROUNDINGS: f64 = 0.4;

/// Of the tolerance: the greatest bulge of a step. A curve through the middle of it halves the distance, and the
/// turn at one end may overrate it.
const STEP_BULGE: f64 = 3.0;

/// An edge this many times longer than all around it is no step. The runs of a pixel circle differ by under 3.
const OUTSTANDING: f64 = 5.0;

/// Sets `line_until` on every straight piece. The joints must have been judged.
pub(in crate::reduce) fn mark_lines<const D: usize>(source: &Source<D>, pieces: &mut [Piece<D>], tolerance: f64) {
    for piece in pieces.iter_mut() {
        piece.is_polyline |= is_straight(source, &piece.span.curve, 0.0);
    }
    for run in pieces.chunk_by_mut(|a, b| a.is_polyline && b.is_polyline && !b.span.start.is_free) {
        for index in 0..if run[0].is_polyline { run.len() } else { 0 } {
            let as_step = if run.len() < FEWEST_STEPS { f64::INFINITY } else { tolerance_of_step(run, index) };
            run[index].line_until = as_step.min(run[index].chord().norm() / LONG);
        }
    }
    // Several that are nearly straight in a row are more likely parts of a gentle curve.
    let is_rounded_line = |piece: &Piece<D>| is_straight(source, &piece.span.curve, tolerance);
    for run in pieces.chunk_by_mut(|a, b| !b.span.start.is_free && is_rounded_line(a) && is_rounded_line(b)) {
        if let [piece] = run
            && is_rounded_line(piece)
        {
            piece.line_until = piece.chord().norm() / LONG;
        }
    }
}

/// With a `tolerance` above 0, also if its handles are rounded.
fn is_straight<const D: usize>(source: &Source<D>, curve: &Curve<D>, tolerance: f64) -> bool {
    let length = (curve.p3 - curve.p0).norm();
    let rounded = (ROUNDED_OF_LENGTH * length).min(ROUNDED_OF_TOLERANCE * tolerance);
    let allowed = rounded.max(STRAIGHT * length) + source.noise().min(length / LONG);
    distance_from_chord(&[*curve], allowed) <= allowed
}

/// The least tolerance at which an edge of a smooth polyline counts as a step.
fn tolerance_of_step<const D: usize>(run: &[Piece<D>], index: usize) -> f64 {
    let edge = run[index].chord();
    let length = edge.norm();
    let before = Surroundings::of(run[..index].iter().rev(), SURROUNDINGS * length);
    let after = Surroundings::of(run[index + 1..].iter(), SURROUNDINGS * length);
    if length > OUTSTANDING * before.longest_edge.max(after.longest_edge) {
        return f64::INFINITY;
    }
    let turn = |side: &Surroundings<D>| side.chord.normalize().map_or(0.0, |way| angle_between(way, edge / length));
    length * turn(&before).max(turn(&after)) / 8.0 / STEP_BULGE
}

/// The edges on one side that start within some length.
struct Surroundings<const D: usize> {
    chord: Point<f64, D>,
    longest_edge: f64,
}

impl<const D: usize> Surroundings<D> {
    fn of<'a>(pieces: impl Iterator<Item = &'a Piece<D>>, reach: f64) -> Self {
        let (mut side, mut walked) = (Self { chord: Point::zero(), longest_edge: 0.0 }, 0.0);
        for edge in pieces.map(Piece::chord) {
            (side.chord, side.longest_edge) = (side.chord + edge, side.longest_edge.max(edge.norm()));
            walked += edge.norm();
            if walked >= reach {
                break;
            }
        }
        side
    }
}
