//! Divides a macro's arguments, which prettyplease breaks at any space.

use super::tree::{Group, Item, Kind, Piece};

/// An item for each argument. One in square brackets has an item for each member.
pub fn items(arguments: &str) -> Vec<Item<'static>> {
    let mut items = Vec::new();
    let mut rest = arguments.trim();
    while !rest.is_empty() {
        let comma = first_comma(rest);
        let (argument, others) = rest.split_at(comma.unwrap_or(rest.len()));
        items.push(Item { pieces: vec![piece(argument)], has_comma: comma.is_some() });
        rest = others.strip_prefix(',').unwrap_or(others).trim_start();
    }
    items
}

fn piece(argument: &str) -> Piece<'static> {
    let members = argument.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match members {
        Some(members) => {
            Piece { start: "".into(), groups: vec![Group::new(Kind::Array, items(members), "")] }
        }
        None => Piece { start: argument.to_owned().into(), groups: Vec::new() },
    }
}

/// The position of the first comma that is neither in brackets nor in a string.
fn first_comma(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut is_in_string = false;
    let mut bytes = text.bytes().enumerate();
    while let Some((position, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b',' if depth == 0 => return Some(position),
            _ => {}
        }
    }
    None
}
