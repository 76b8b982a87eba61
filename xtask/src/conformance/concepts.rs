//! mvdXML.

pub fn unit_tests(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("this check is not written yet")
}

pub fn views(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("this check is not written yet")
}
