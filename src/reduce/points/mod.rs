//! Reading a polyline, and first curves along it.

pub(super) mod seed;
pub(super) mod trace;
