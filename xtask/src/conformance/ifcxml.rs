//! ifcXML: the samples, and every model there and back.

pub fn check(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("this check is not written yet")
}
