//! The `--format` of the commands that have only two.

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Summary,
    /// For programs
    Json,
}
