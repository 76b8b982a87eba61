//! Lowers constants, and finds those that need their own value.

use super::Bodies;
use crate::ir::{Body, Constant, ConstantId, Tree};
use crate::lower::Problem;

impl Bodies<'_, '_> {
    pub(super) fn lower_constants(&mut self) {
        let constants = &self.lowerer.declarations.constants;
        let mut defects = Vec::new();
        for declared in constants {
            self.scope = declared.scope;
            let constant = Constant {
                name: declared.name.clone(),
                ty: self.declared_type(&declared.syntax.ty),
                body: Body { code: Err(String::new()), fingerprint: 0, tree: Tree::default() },
            };
            self.lowerer.schema.constants.push(constant);
            defects.push(self.defect.take());
        }
        let mut needs = Vec::new();
        for (index, (declared, defect)) in constants.iter().zip(defects).enumerate() {
            self.scope = declared.scope;
            self.defect = defect;
            self.lowerer.schema.constants[index].body = self.expression_body(&declared.syntax.value);
            needs.push(std::mem::take(&mut self.named_constants));
        }
        self.cut_cycles(needs);
    }

    /// Spoils one constant of each cycle. `needs` has, for each constant, those that its value names.
    fn cut_cycles(&mut self, mut needs: Vec<Vec<ConstantId>>) {
        let mut is_open = vec![false; needs.len()];
        for start in 0..needs.len() {
            let mut path = vec![start];
            while let Some(&current) = path.last() {
                is_open[current] = true;
                match needs[current].pop() {
                    Some(ConstantId(next)) if is_open[next] => self.spoil_constant(current),
                    Some(ConstantId(next)) => path.push(next),
                    None => {
                        is_open[current] = false;
                        path.pop();
                    }
                }
            }
        }
    }

    fn spoil_constant(&mut self, index: usize) {
        let declared = &self.lowerer.declarations.constants[index];
        let name = &declared.syntax.name;
        self.scope = declared.scope;
        self.spoil(Problem::new(name.span, format!("`{}` is defined in terms of itself", name.text)));
        let defect = self.defect.take().expect("spoiling leaves a defect");
        self.lowerer.schema.constants[index].body.code = Err(defect);
    }
}
