//! Checks that no kind is missing from the lists that a match cannot keep complete, nor from the manual.

use std::collections::BTreeSet;
use std::fmt::Debug;

use serde::de::value::{Error, StrDeserializer};
use serde::de::{self, Deserialize, DeserializeOwned, Deserializer, IntoDeserializer, Visitor};
use ticklab_core::course::own;
use ticklab_core::node::config::{Config, Executive};
use ticklab_core::node::step::Step;
use ticklab_core::textbook::executives::priority::Policy;

use super::{Device, LinkKind, SchedulerTraits};
use crate::duration::MILLISECOND;
use crate::read::{keys, step_signatures};
use crate::{Heap, Scenario};

const MANUAL: &str = concat!(
    include_str!("../../../docs/scenarios.md"),
    include_str!("../../../docs/executives.md")
);
/// Between them, these scenarios use every kind of step.
const EVERY_STEP: [&str; 2] = [
    include_str!("every-step.toml"),
    include_str!("../../tests/format-1/every-executive.toml"),
];

/// The names of an enum's variants. Rust has no way to list them, but serde's derived code hands
/// the list to a deserializer, so this one only keeps the list and then gives up.
fn variants<T: DeserializeOwned>() -> &'static [&'static str] {
    struct Lister<'a>(&'a mut &'static [&'static str]);

    impl<'de> Deserializer<'de> for Lister<'_> {
        type Error = Error;

        fn deserialize_enum<V: Visitor<'de>>(
            self,
            _: &str,
            variants: &'static [&'static str],
            visitor: V,
        ) -> Result<V::Value, Error> {
            *self.0 = variants;
            self.deserialize_any(visitor)
        }

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
            Err(de::Error::custom("there is no value to read"))
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct identifier ignored_any
        }
    }

    let mut names: &[&str] = &[];
    let _ = T::deserialize(Lister(&mut names));
    assert!(!names.is_empty(), "serde gave no variants");
    names
}

/// The variants of `T` that none of the values has.
fn missing<T: DeserializeOwned + Debug>(values: impl IntoIterator<Item = T>) -> Vec<&'static str> {
    let variant_of = |value: T| {
        format!("{value:?}")
            .chars()
            .take_while(|letter| letter.is_alphanumeric())
            .collect()
    };
    let present: BTreeSet<String> = values.into_iter().map(variant_of).collect();
    variants::<T>()
        .iter()
        .copied()
        .filter(|name| !present.contains(*name))
        .collect()
}

fn name_of_step(signature: &str) -> &str {
    signature.split('(').next().unwrap()
}

#[test]
fn every_executive_and_policy_is_a_scheduler() {
    let executives = SchedulerTraits::ALL.iter().map(|known| known.executive);
    let absent = missing(executives);
    assert!(absent.is_empty(), "add {absent:?} to SchedulerTraits::ALL");
    for name in variants::<Policy>() {
        let name: StrDeserializer<Error> = name.into_deserializer();
        let executive = Executive::Priority(Policy::deserialize(name).unwrap());
        assert!(SchedulerTraits::of(executive).is_kernel());
    }
}

#[test]
fn each_scheduler_agrees_with_core_and_the_reader() {
    for scheduler in SchedulerTraits::ALL {
        let (name, config) = (
            scheduler.name,
            Config::<Heap>::new(scheduler.executive, MILLISECOND),
        );
        assert_eq!(scheduler.has_table, config.has_table(), "{name}");
        assert_eq!(scheduler.needs_tick, config.ticks_from_timer(), "{name}");
        for key in scheduler.keys {
            assert!(
                keys::NODE.contains(key) || keys::TASK.contains(key),
                "add `{key}` of {name} to read/keys.rs"
            );
        }
    }
}

#[test]
fn every_link_can_be_named() {
    let absent = missing(LinkKind::ALL.iter().copied());
    assert!(absent.is_empty(), "add {absent:?} to LinkKind::ALL");
}

#[test]
fn every_device_on_a_pin_can_be_named() {
    // The reader makes these itself, for a variable or for an ADC.
    let without_pins = [Device::Memory, Device::Knob, Device::Wire];
    let absent = missing(Device::ON_PINS.iter().copied().chain(without_pins));
    assert!(absent.is_empty(), "add {absent:?} to Device::ON_PINS");
}

#[test]
fn every_step_can_be_written_in_a_scenario() {
    let nodes = EVERY_STEP
        .iter()
        .flat_map(|text| Scenario::parse(text).unwrap().nodes);
    let mut absent = missing::<Step>(nodes.flat_map(|node| node.config.steps));
    // Users change the list of their own tasks, so the scenario cannot rely on any of them.
    absent.retain(|name| *name != "Own");
    assert!(
        absent.is_empty(),
        "add {absent:?} to read/step/catalogue.rs, and use it in kinds/every-step.toml"
    );
}

#[test]
fn each_name_is_used_once_and_is_in_the_manual() {
    let signatures = step_signatures();
    let is_stock = |name: &&str| own::TASKS.iter().all(|task| task.name != *name);
    let lists: [Vec<&str>; 4] = [
        SchedulerTraits::ALL.iter().map(|kind| kind.name).collect(),
        LinkKind::ALL.iter().map(|kind| kind.name()).collect(),
        Device::ON_PINS
            .iter()
            .map(|kind| kind.traits().name)
            .collect(),
        signatures
            .iter()
            .map(|step| name_of_step(step))
            .filter(is_stock)
            .collect(),
    ];
    for names in lists {
        let mut seen = BTreeSet::new();
        for name in names {
            assert!(seen.insert(name), "two kinds are called `{name}`");
            assert!(
                MANUAL.contains(&format!("`{name}`")) || MANUAL.contains(&format!("`{name}(")),
                "describe `{name}` in docs/scenarios.md or docs/executives.md"
            );
        }
    }
}
