//! What the benchmark and the experiments share.

pub mod table;
pub mod timing;
