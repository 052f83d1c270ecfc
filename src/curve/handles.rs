//! When a handle is too short to mean a direction.
