//! The flags that settle what a task set means, and the report of what it was taken to mean.

use ticklab_exchange::{Column, Form, Imported, Options, Unit};
use ticklab_scenario::{Problem, duration};

use crate::failure::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "For a table, a workbook, a SimSo file or a C file")]
pub struct Flags {
    /// What each column holds, such as name,takes,period. Also deadline, delay, priority, jitter, blocking, node and skip
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    columns: Option<String>,
    /// The unit of numbers that have none: ns, us, ms, s, min or ticks. The default is ms, and in C ticks
    #[arg(long)]
    unit: Option<String>,
    /// The time between ticks, such as 10ms
    #[arg(long, value_name = "TIME")]
    tick: Option<String>,
    /// What stands before decimals, where a number such as 1,200 leaves doubt
    #[arg(long, value_enum)]
    decimal: Option<Mark>,
    /// Which of a workbook's sheets to read
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    Point,
    Comma,
}

impl Flags {
    pub fn options(&self, policy: Option<&str>) -> Result<Options, Failure> {
        let unit = |name: &str| {
            Unit::named(name).ok_or_else(|| {
                Problem::unknown("unit", name, ["ns", "us", "ms", "s", "min", "ticks"])
            })
        };
        let mut options = Options::default();
        options.columns = self
            .columns
            .as_deref()
            .map(Column::parse_list)
            .transpose()
            .map_err(|problem| Failure::at("--columns", &problem))?;
        options.unit = self
            .unit
            .as_deref()
            .map(unit)
            .transpose()
            .map_err(|problem| Failure::at("--unit", &problem))?;
        options.tick = self
            .tick
            .as_deref()
            .map(duration::parse)
            .transpose()
            .map_err(|problem| Failure::at("--tick", &problem))?;
        if options
            .tick
            .is_some_and(|tick| tick < duration::MICROSECOND)
        {
            return Err(Failure::at(
                "--tick",
                &Problem::new("The tick is under a microsecond.", "Use one such as 1ms."),
            ));
        }
        options.decimal = self.decimal.map(|mark| {
            if matches!(mark, Mark::Point) {
                '.'
            } else {
                ','
            }
        });
        options.sheet = self.sheet.clone();
        options.scheduler = policy.map(str::to_owned);
        Ok(options)
    }

    /// A flag that changes nothing must not seem to have worked.
    pub fn refuse_unused(&self, form: Form) -> Result<(), Failure> {
        let is_table = matches!(form, Form::Table | Form::Workbook);
        let flags = [
            ("--columns", self.columns.is_some() && !is_table),
            ("--decimal", self.decimal.is_some() && !is_table),
            ("--sheet", self.sheet.is_some() && form != Form::Workbook),
            (
                "--unit",
                self.unit.is_some() && !is_table && form != Form::C,
            ),
            ("--tick", self.tick.is_some() && form == Form::Scenario),
        ];
        let problem = Problem::new(
            "This input has no use for it.",
            "Leave it out. To change a setting, use --set, as in --set tick=10ms.",
        );
        flags
            .into_iter()
            .find(|flag| flag.1)
            .map_or(Ok(()), |(flag, _)| Err(Failure::at(flag, &problem)))
    }
}

/// On standard error, so that the output stays what was asked for.
pub fn tell(Imported { form, report, .. }: &Imported, has_duration: bool) {
    let assumed = if *form == Form::Scenario {
        "note"
    } else {
        "assumed"
    };
    for (heading, sentences) in [
        ("understood", &report.understood),
        (assumed, &report.assumed),
        ("ignored", &report.ignored),
    ] {
        let holds = |sentence: &&String| !(has_duration && sentence.starts_with("The run lasts"));
        sentences
            .iter()
            .filter(holds)
            .for_each(|sentence| eprintln!("{heading}: {sentence}"));
    }
    if !report.assumed.is_empty() && *form != Form::Scenario {
        eprintln!("note: --unit, --tick, --policy, --for and --set change what is assumed.");
    }
}
