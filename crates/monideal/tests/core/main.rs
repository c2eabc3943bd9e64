//! The library's tests, in one binary so that they share the oracle and link once.

mod decomposition;
mod ideals;
mod oracle;
mod paper;
mod runs;
mod support;
mod units;
