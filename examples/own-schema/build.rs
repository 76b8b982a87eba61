//! Generates the module `library` from its schema, and `any` from two editions of another.

fn main() -> Result<(), ifc_codegen::Error> {
    ifc_codegen::compile(&["library.exp"])?;
    ifc_codegen::Builder::new()
        .rename("catalogue_2", "item", "article")
        .merge(&["catalogue_1.exp", "catalogue_2.exp"])
}
