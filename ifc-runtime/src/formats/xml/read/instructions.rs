//! What this crate's writer says of an instance beyond what the XSD has a place for.
//!
//! Somebody may have edited the file since, so an instruction never overrides an element.

use super::data::{Content, Data, Frame};
use super::instance::OpenInstance;
use crate::base::words::shortened;
use crate::formats::part21;
use crate::formats::xml::names;
use crate::store::Cell;

fn is_absent(argument: Cell) -> bool {
    matches!(argument, Cell::UNSET | Cell::DERIVED)
}

impl Data {
    pub(super) fn instruction_in_instance(&mut self, name: &str, value: &str, line: u32) {
        if self.follow_instruction(name, value).is_none() {
            let message =
                format!("`{}=\"{}\"` does not apply, and is not read", shortened(name), shortened(value));
            self.faults.loss("instruction", message, line);
        }
    }

    fn follow_instruction(&mut self, name: &str, value: &str) -> Option<()> {
        let &OpenInstance { key, entity, first_cell, .. } = self.innermost_instance();
        let entity = entity?;
        match name {
            names::ORDER => {
                let (attribute, ids) = value.split_once(' ')?;
                let (slot, _) = self.slot_named(entity, attribute)?;
                let order = ids.split(' ').map(names::number_of_id).collect::<Option<_>>()?;
                self.inverses.set_order(key, slot, order);
            }
            names::VALUE => {
                let (attribute, text) = value.split_once(' ')?;
                let (slot, _) = self.slot_named(entity, attribute)?;
                let place = Some(first_cell + slot).filter(|&place| is_absent(self.cells[place]))?;
                self.cells[place] = self.read_part_21(text)?;
            }
            names::SURPLUS => {
                let argument = self.read_part_21(value)?;
                self.cells.push(argument);
            }
            names::ARGUMENTS => {
                let Some(Frame { content: Content::Instance(instance), .. }) = self.frames.last_mut() else {
                    unreachable!("the caller has seen an instance");
                };
                instance.arguments = Some(value.parse().ok()?);
            }
            _ => return None,
        }
        Some(())
    }

    fn read_part_21(&mut self, text: &str) -> Option<Cell> {
        let value = part21::read_value(text, self.schema, &mut self.chunk)?;
        self.chunk.each_number(value, &mut |number| self.ids.keep_free(number));
        Some(value)
    }

    /// Takes the last arguments off the stack, down to a length, as far as the file has no values for them.
    pub(super) fn drop_absent_arguments(&mut self, len: usize) {
        while self.cells.len() > len && self.cells.last().copied().is_some_and(is_absent) {
            self.cells.pop();
        }
    }
}
