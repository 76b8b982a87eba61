//! General Usage, against `validate`.

pub fn general_usage(_: &super::Bench) -> anyhow::Result<Vec<super::Row>> {
    anyhow::bail!("this work is not written yet")
}
