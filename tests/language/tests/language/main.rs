//! The whole of EXPRESS, through generated code that runs.

mod contract;
mod corners;
mod derived;
mod determinism;
mod expressions;
mod flattening;
mod inheritance;
mod interfaces;
mod inverses;
mod limits;
mod names;
mod only;
mod short_form;
mod support;
mod validation;
mod values;
mod xml;
