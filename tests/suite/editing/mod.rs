//! Inserting, changing and removing instances, and the inverses that follow.

mod attributes;
mod copying;
mod every_inverse;
mod flow_control;
mod ids;
mod random;
mod removal;
mod scale;
mod transactions;
