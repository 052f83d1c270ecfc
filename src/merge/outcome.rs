//! What a merge returns.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::curve::CubicBezier;

/// One cubic in place of two pieces.
///
/// In exact arithmetic and for every u in [0, 1], `left(u)` is within `error` of `curve(t·u)`, and `right(u)`
/// is within `error` of `curve(t + (1 − t)·u)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merged<T, const D: usize = 2> {
    /// The merged curve. Its end points are the outer end points of the pieces, bit for bit.
    pub curve: CubicBezier<T, D>,
    /// The parameter in [0, 1] at which `curve` splits into the pieces.
    pub t: T,
    /// A guaranteed bound on the distance from the pieces, at most tolerance + [ρ].
    ///
    /// [ρ]: crate#numerical-rules
    pub error: T,
}

/// A merge of two pieces whose order was not known, from [`CubicBezier::merge_unordered`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MergedUnordered<T, const D: usize = 2> {
    /// The merge, with the pieces in the order that was found.
    pub merged: Merged<T, D>,
    /// Whether the argument came first and `self` second.
    pub swapped: bool,
}

/// One cubic in place of a run of pieces, from [`CubicBezier::merge_all`].
///
/// In exact arithmetic each piece is within `error` of its part of `curve`, parameter by parameter.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MergedRun<T, const D: usize = 2> {
    /// The merged curve. Its end points are the outer end points of the run, bit for bit.
    pub curve: CubicBezier<T, D>,
    /// The parameter of each joint, one fewer than the pieces, in [0, 1] and never decreasing.
    /// [`curve.split_many(&knots)`](CubicBezier::split_many) gives the pieces back.
    pub knots: Vec<T>,
    /// A guaranteed bound on the distance from the pieces, at most tolerance + [ρ].
    ///
    /// [ρ]: crate#numerical-rules
    pub error: T,
}
