pub struct Launch {
    pub source: Option<crate::source::Source>,
    pub read: crate::ReadOptions,
    pub build: crate::BuildOptions,
    pub theme: Option<crate::scene::theme::Theme>,
}
pub fn run(_: Launch) -> crate::Result<()> {
    Ok(())
}
