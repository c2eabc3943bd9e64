//! The library's tests, in one binary so that they share the oracle and link once.

mod applications;
mod arithmetic;
mod betti;
mod by_weight;
mod contributions;
mod decomposition;
mod derived;
mod diagram;
mod facets;
mod formulas;
mod ideals;
mod methods;
mod online;
mod oracle;
mod paper;
mod questions;
mod regions;
mod runs;
mod separators;
mod series;
mod support;
mod units;
mod verify;
