//! Contours laid over each other as a graph of monotone edges, in `f64` and rescaled.

mod coincident;
mod crossing;
mod edge;
mod graph;
mod input;
mod join;
mod point_tree;
mod skip_list;
mod sliver;
mod snap;
mod sweep;
mod trace;

pub(super) use edge::{Edge, Winding, solve_rising};
pub(super) use graph::Graph;
pub(super) use input::Input;
pub(super) use point_tree::PointTree;
pub(super) use sweep::sweep;
pub(super) use trace::trace;
