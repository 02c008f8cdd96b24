//! Which of a table's columns holds what.

use super::Row;
use super::header::{Column, Header};
use super::number::Number;
use crate::{Options, Question, Refusal, Report, Sample, Unit, listed};

pub struct Layout {
    pub samples: Vec<Sample>,
    pub units: Vec<Option<Unit>>,
}

impl Layout {
    pub fn place(&self, wanted: Column) -> Option<usize> {
        self.samples
            .iter()
            .position(|sample| sample.column == wanted)
    }

    /// What to call a column in a message: its header or, if it has none, its number.
    pub fn title(&self, place: usize) -> String {
        Some(self.samples[place].header.clone())
            .filter(|header| !header.is_empty())
            .unwrap_or_else(|| format!("column {}", place + 1))
    }

    /// Whether the header says that larger numbers are more urgent, as
    /// `Priority (higher = more urgent)` does.
    pub fn larger_priority_wins(&self) -> bool {
        self.place(Column::Priority).is_some_and(|place| {
            let header = self.samples[place].header.to_lowercase();
            let remark = header.split_once(['(', '[']).map_or("", |both| both.1);
            let starts_high = ["high", "larg", "big", "great"]
                .iter()
                .any(|word| remark.starts_with(word));
            starts_high
                && !["low", "less", "small"]
                    .iter()
                    .any(|word| remark.contains(word))
        })
    }

    fn ask(&self, cause: impl Into<String>) -> Refusal {
        Question::Columns(self.samples.clone()).because(cause)
    }

    /// Works out what each column holds. `body` is the rows that hold numbers.
    pub fn read(
        header: Option<&Row>,
        body: &[&Row],
        options: &Options,
        report: &mut Report,
    ) -> Result<Layout, Refusal> {
        let width = header.map_or_else(
            || body.iter().map(|row| row.cells.len()).max().unwrap_or(0),
            |header| header.cells.len(),
        );
        let title = |place: usize| header.map_or("", |header| header.cell(place));
        let headers: Vec<Header> = (0..width).map(|place| Header::read(title(place))).collect();
        let sample = |place: usize| Sample {
            header: title(place).to_owned(),
            cells: body
                .iter()
                .take(3)
                .map(|row| row.cell(place).to_owned())
                .collect(),
            column: Column::Skip,
        };
        let mut layout = Layout {
            samples: (0..width).map(sample).collect(),
            units: headers.iter().map(|header| header.unit).collect(),
        };
        match (&options.columns, header) {
            (Some(columns), _) if columns.len() != width => return Err(layout.ask(format!("The table has {width} columns, and {} are named.", columns.len()))),
            (Some(columns), _) => layout.samples.iter_mut().zip(columns).for_each(|(sample, column)| sample.column = *column),
            (None, Some(_)) => layout.go_by_headers(&headers, body, report),
            (None, None) => return Err(layout.ask("The table has no header that Ticklab knows, so the order of its columns is unknown.")),
        }
        layout.check(&headers, options)?;
        let (used, unused): (Vec<usize>, Vec<usize>) =
            (0..width).partition(|place| layout.samples[*place].column != Column::Skip);
        let meanings: Vec<String> = used
            .iter()
            .map(|place| {
                format!(
                    "{} as {}",
                    listed([layout.title(*place)]),
                    layout.samples[*place].column.name()
                )
            })
            .collect();
        report
            .understood
            .push(format!("Columns: {}.", meanings.join(", ")));
        let unused: Vec<String> = unused
            .into_iter()
            .filter(|place| body.iter().any(|row| !row.cell(*place).is_empty()))
            .map(|place| layout.title(place))
            .collect();
        report
            .ignored
            .extend((!unused.is_empty()).then(|| format!("Columns: {}.", listed(unused))));
        Ok(layout)
    }

    fn go_by_headers(&mut self, headers: &[Header], body: &[&Row], report: &mut Report) {
        let is_filled = |place: &usize| body.iter().any(|row| !row.cell(*place).is_empty());
        let is_text = |place: &usize| {
            body.iter()
                .all(|row| Number::read(row.cell(*place)).is_none())
        };
        let filled: Vec<usize> = (0..headers.len()).filter(is_filled).collect();
        let mut names = Vec::new();
        for &place in &filled {
            match headers[place].meaning {
                Some((Column::Name, rank)) => names.push((rank, place)),
                // A column headed T that holds text, such as T1 and T2, does not hold periods.
                Some((Column::Period, _))
                    if self.samples[place].header.len() == 1 && is_text(&place) => {}
                Some((column, _)) => self.samples[place].column = column,
                None => {}
            }
        }
        let is_spare_text =
            |place: &&usize| self.samples[**place].column == Column::Skip && is_text(place);
        if let Some((_, place)) = names.into_iter().min() {
            self.samples[place].column = Column::Name;
        } else if let Some(&place) = filled.iter().find(is_spare_text) {
            self.samples[place].column = Column::Name;
            report.assumed.push(format!(
                "{} holds the names, since it is the first column of text.",
                listed([self.title(place)])
            ));
        }
        if self
            .place(Column::Period)
            .is_some_and(|place| self.samples[place].header.eq_ignore_ascii_case("p"))
        {
            report
                .assumed
                .push("`P` is the period, not the priority.".to_owned());
        }
    }

    fn check(&self, headers: &[Header], options: &Options) -> Result<(), Refusal> {
        for (place, sample) in self
            .samples
            .iter()
            .enumerate()
            .filter(|(_, sample)| sample.column != Column::Skip)
        {
            if let Some(first) = self.place(sample.column).filter(|first| *first != place) {
                let both = listed([self.title(first), self.title(place)]);
                return Err(self.ask(format!(
                    "Two columns could hold the {}: {both}.",
                    sample.column.name()
                )));
            }
            let is_time = !matches!(
                sample.column,
                Column::Name | Column::Node | Column::Priority
            );
            if is_time && headers[place].strange_unit.is_some() && options.unit.is_none() {
                let cause = format!(
                    "The unit of {} is not one that Ticklab knows.",
                    listed([self.title(place)])
                );
                return Err(ticklab_scenario::Problem::new(
                    cause,
                    "Give its times in ns, us, ms, s or ticks, and say so in the header.",
                )
                .into());
            }
        }
        if self.place(Column::Takes).is_none() {
            return Err(self.ask("No column is known to hold the time that a task takes."));
        }
        let has_spare_numbers = self.samples.iter().any(|sample| {
            sample.column == Column::Skip
                && sample.cells.iter().any(|cell| Number::read(cell).is_some())
        });
        let is_one_shot = self.place(Column::Delay).is_some()
            && (options.columns.is_some() || !has_spare_numbers);
        if self.place(Column::Period).is_none() && !is_one_shot {
            return Err(self.ask("No column is known to hold the period."));
        }
        Ok(())
    }
}
