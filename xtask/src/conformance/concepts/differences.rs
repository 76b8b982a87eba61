//! Where the suite's views do not give the verdicts of its spreadsheets. Sections are those of mvdXML 1.2.

pub struct Difference {
    views: &'static [&'static str],
    sheets: &'static [&'static str],
    cells: &'static str,
}

impl Difference {
    pub fn cells(&self) -> Vec<String> {
        let mut cells = Vec::new();
        for view in self.views {
            for sheet in self.sheets {
                cells.extend(self.cells.split(' ').map(|cell| format!("{view} {sheet} {cell}")));
            }
        }
        cells
    }
}

pub const DIFFERENCES: &[Difference] = &[
    // The sheet wants a fire rating that is not unset or blank. The rule names only the set and the property,
    // and a rule tests no more than its parameters (3.3.7). With `Value[Exists]=TRUE` these are reproduced.
    Difference { views: &["first", "second"], sheets: &["fire"], cells: "D10 E10 G10 H10 I10" },
    // The roots for external walls have no Applicability, so they apply to every IfcWall (3.3.2). The second
    // view adds it.
    Difference { views: &["first"], sheets: &["plain", "type"], cells: "C7 E7 F7 G7 H7 I7 F19 G19 H19 I19" },
    // The Applicability of external shear walls has `'IsExternal''`. The grammar has no such string (chapter 4),
    // so the two shear walls are not evaluated. The second view corrects it.
    Difference { views: &["first"], sheets: &["plain", "type"], cells: "E13 F13 E16" },
];
