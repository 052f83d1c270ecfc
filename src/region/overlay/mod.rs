//! Contours laid over each other as a graph of monotone edges, in `f64` and rescaled.
//!
//! | step | files |
//! |---|---|
//! | read the splines | `input` makes a `graph` of `edge`s |
//! | snap | `snap` moves vertices, and `coincident` merges edges |
//! | sweep | `sweep` keeps the edges in order, and `crossing` says where that changes |
//! | trace | `trace` follows the boundary, `join` covers it with runs, and `tip` puts back sharp tips |
//! | write the splines | `piece` cuts a run from its segment, and `sliver` tests each contour |
//!
//! `close` proves that two curves stay together. `point_tree` and `skip_list` are plain containers.
//!
//! Throughout, R is the *snap radius*, a *source* is a segment of the input, and a *run* is a stretch of a source.

mod close;
mod coincident;
mod crossing;
mod edge;
mod graph;
mod input;
mod join;
mod piece;
mod point_tree;
mod skip_list;
mod sliver;
mod snap;
mod sweep;
mod tip;
mod trace;

pub(super) use edge::{Edge, Winding, solve_rising};
pub(super) use graph::{Graph, intersection_limit};
pub(super) use input::Input;
pub(super) use piece::{piece, point_at};
pub(super) use point_tree::PointTree;
pub(super) use sweep::sweep;
pub(super) use trace::trace;
