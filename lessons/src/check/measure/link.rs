//! The checks that look at a node's port, or at two nodes together.

use ticklab_core::node::event::Event;
use ticklab_core::textbook::protocols::can::CanEvent;
use ticklab_core::textbook::protocols::shared_clock::Delivery;
use ticklab_scenario::duration::show;
use ticklab_trace::waveform::Waveform;

use super::{Bounds, Nanos, Outcome, Window, outcome};

impl Window<'_> {
    pub fn port_errors(&self, bounds: &Bounds<u64>) -> Outcome {
        let is_error =
            |event| matches!(event, Event::FramingError | Event::Can(CanEvent::Error(_)));
        self.count(is_error, bounds, "errors at its port")
    }

    /// From handing a message to the port until it has crossed whole, with any retries.
    pub fn latency(&self, bounds: &Bounds<Nanos>) -> Outcome {
        let (mut handed_over, mut crossings) = (None, Vec::new());
        for record in self.own() {
            match record.event {
                Event::Frame(_) => handed_over = handed_over.or(Some(record.time)),
                Event::FrameEnd(Delivery::Overrun) => {}
                Event::FrameEnd(fate) => {
                    let began = handed_over
                        .take()
                        .filter(|began| *began >= self.from && fate == Delivery::Delivered);
                    crossings.extend(began.map(|began| (record.time - began, record.time)));
                }
                _ => {}
            }
        }
        let expected = format!("its slowest message to take {}", bounds.describe(show));
        match crossings
            .into_iter()
            .rev()
            .max_by_key(|crossing| crossing.0)
        {
            None => outcome(false, expected, "none gets through", self.from),
            Some((taken, at)) => outcome(
                bounds.hold(taken),
                expected,
                format!("it takes {}", show(taken)),
                at,
            ),
        }
    }

    pub fn both_on(&self, name: &str, waves: [&Waveform; 2], bounds: &Bounds<Nanos>) -> Outcome {
        let next_change = |time: &Nanos| {
            let changes = waves.iter().filter_map(|wave| wave.after(*time).first());
            (*time < self.to).then(|| changes.map(|change| change.0).fold(self.to, Nanos::min))
        };
        let times: Vec<Nanos> = std::iter::successors(Some(self.from), next_change).collect();
        let together = || {
            times
                .windows(2)
                .filter(|pair| waves.iter().all(|wave| wave.value_at(pair[0]) != 0))
        };
        let total = together().map(|pair| pair[1] - pair[0]).sum();
        let expected = match bounds.at_most {
            Some(0) => format!("`{name}` never to be on at both"),
            _ => format!("`{name}` to be on at both for {}", bounds.describe(show)),
        };
        match together().next() {
            None => outcome(bounds.hold(0), expected, "it never is", self.to),
            Some(first) => outcome(
                bounds.hold(total),
                expected,
                format!("it is for {}, first at {}", show(total), show(first[0])),
                first[0],
            ),
        }
    }
}
