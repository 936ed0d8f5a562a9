//! `gpci move`.

pub fn run(
    _: &crate::args::Move,
    _: crate::model::Model,
) -> anyhow::Result<Box<dyn super::Report>> {
    anyhow::bail!("movements are not built yet")
}
