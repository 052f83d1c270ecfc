//! Path data and TrueType quadratics beside kurbo.

fn main() {}
