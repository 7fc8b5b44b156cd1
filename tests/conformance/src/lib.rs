//! What the conformance tests share: a naive solver, random models, and the comparison with the engine.

pub mod compare;
pub mod generate;
pub mod naive;
pub mod shrink;
