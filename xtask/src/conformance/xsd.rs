//! The generated XSD against the official ones.

pub fn check(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("this check is not written yet")
}
