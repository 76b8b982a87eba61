//! Reading and writing ISO 10303-21, and ifcXML.

mod archives;
mod batches;
mod damage;
mod edition_3;
mod encodings;
mod faults;
mod headers;
mod large;
mod layout;
mod limits;
mod mending;
mod models;
mod mutation;
mod progress;
mod saving;
mod strings;
mod values;
mod warnings;
mod xml;
