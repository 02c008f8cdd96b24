//! `ticklab convert`.

use std::io::{self, Write};

use ticklab_exchange::link::Shared;
use ticklab_exchange::to_c;

use crate::failure::Failure;
use crate::input::Input;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What to print
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// A scenario file
    #[default]
    Scenario,
    /// The task table as SCH_Add_Task lines
    C,
    /// What to put after the site's address, to open it in the sandbox
    Link,
}

pub fn convert(arguments: &Arguments) -> Result<(), Failure> {
    let converted =
        arguments
            .input
            .load_with_text(None, |scenario, text| match arguments.format {
                Format::Scenario => Ok(text.to_owned()),
                Format::C => to_c(&scenario),
                Format::Link => Ok(Shared {
                    name: arguments.input.name(),
                    text: text.to_owned(),
                    cursor: 0,
                }
                .to_fragment()
                    + "\n"),
            })?;
    Ok(io::stdout().write_all(converted.as_bytes())?)
}
