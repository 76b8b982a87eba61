//! Property sets.

pub fn cases(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("not written yet")
}

pub fn tables(_: &super::Context) -> anyhow::Result<String> {
    anyhow::bail!("not written yet")
}
