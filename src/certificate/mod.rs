//! The exact length of a family's run for every n, by a certificate that a small checker accepts.
