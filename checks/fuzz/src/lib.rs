//! What the importers' targets share.

use ticklab_exchange::{Column, Form, Options, Unit, import, to_c};
use ticklab_scenario::Scenario;

/// A file gives a sound scenario or a reason, and nothing that is said of it can steer a terminal.
pub fn check_import(name: &str, bytes: &[u8]) {
    let mut options = Options::default();
    if bytes.len() % 4 == 3 {
        options.columns = Column::parse_list("name,takes,period").ok();
        (options.unit, options.tick, options.decimal) = (Unit::named("us"), Some(1000), Some(','));
    }
    let said = match import(name, bytes, &options) {
        Ok(imported) if imported.form == Form::Scenario => Scenario::parse(&imported.text)
            .err()
            .map(|problem| problem.to_string())
            .unwrap_or_default(),
        Ok(imported) => {
            let lines = to_c(&Scenario::parse(&imported.text).unwrap()).unwrap_or_default();
            assert!(
                lines.is_ascii()
                    && lines
                        .lines()
                        .all(|line| line.matches([';', '*']).count() <= 2)
            );
            [
                imported.report.understood,
                imported.report.assumed,
                imported.report.ignored,
            ]
            .concat()
            .concat()
        }
        Err(refusal) => refusal.problem.to_string(),
    };
    assert!(!said.contains(char::is_control), "{said:?}");
}
