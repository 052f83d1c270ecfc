//! Intersections and winding beside lyon and kurbo.

fn main() {}
