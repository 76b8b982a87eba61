//! Loading ifcXML, against lxml.

pub fn load(_: &super::Bench) -> anyhow::Result<Vec<super::Row>> {
    anyhow::bail!("this work is not written yet")
}
