//! Where two curves meet. Nothing here allocates.
