//! The pages that describe the scenario format.

pub const MANUAL: &str = concat!(
    include_str!("../../../docs/scenarios.md"),
    include_str!("../../../docs/executives.md")
);

#[allow(dead_code, reason = "not every test file has a scenario of every key")]
#[track_caller]
pub fn assert_names_every_key(scenario: &str) {
    for setting in ticklab_scenario::settings::list(scenario).unwrap() {
        let key = setting.path.last_key();
        let spellings = [format!("`{key}`"), format!("{key}]")];
        assert!(spellings.iter().any(|key| MANUAL.contains(key)), "{key}");
    }
}
