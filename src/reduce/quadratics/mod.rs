//! A cubic as a chain of quadratics.
