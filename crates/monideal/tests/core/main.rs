//! The library's tests, in one binary so that they share the oracle and link once.

mod applications;
mod arithmetic;
mod betti;
mod by_weight;
mod decomposition;
mod derived;
mod diagram;
mod facets;
mod ideals;
mod methods;
mod online;
mod oracle;
mod paper;
mod regions;
mod runs;
mod separators;
mod series;
mod support;
mod units;
mod verify;
