//! Lanes as a picture that stands alone, for a report or for a page.
//!
//! Colours are attributes, which every editor reads. Classes let a page's theme replace them.

use std::fmt::Write;

use ticklab_core::Nanos;
use ticklab_core::node::config::SignalKind;
use ticklab_scenario::duration::{MICROSECOND, MILLISECOND, SECOND, in_units};
use ticklab_scenario::{NodeSpec, Scenario};

use super::escape;
use crate::timeline::{NodeLanes, Spans, TaskLane, Timeline};
use crate::waveform::Waveform;
use crate::words;

/// Okabe and Ito's, as on the site.
const TASK_COLOURS: [&str; 7] = [
    "#d55e00", "#0072b2", "#009e73", "#b0568c", "#c98a00", "#3a9bd4", "#6b6f78",
];
const INK: &str = r##"class="ink" fill="#171b22""##;
const ALARM: &str = r##"class="alarm" fill="#b42318""##;
const WASH: &str = r##"class="wash" fill="#e4e8ee""##;
const PEN: &str = r##"class="pen" fill="none" stroke="#171b22""##;
const ALARM_PEN: &str = r##"class="alarm-pen" fill="none" stroke="#b42318" stroke-width="2""##;
const GRID: &str = r##"class="grid" fill="none" stroke="#d9dde4""##;

const LANE: f64 = 24.0;
const MAX_LANES: usize = 300;
const LONGEST_LABEL: usize = 18;
const CHARACTER: f64 = 7.2;

/// One node's lanes, under a heading.
#[derive(Clone, Copy, Debug)]
pub struct Band<'a> {
    /// The heading, or nothing.
    pub title: &'a str,
    /// Whose lanes they are.
    pub node: &'a NodeSpec,
    /// What they hold.
    pub lanes: &'a NodeLanes,
    /// Stretches of which nothing is known.
    pub gaps: &'a [(Nanos, Nanos)],
}

/// Bands on one time axis.
#[derive(Clone, Copy, Debug)]
pub struct Figure<'a> {
    /// From the top down.
    pub bands: &'a [Band<'a>],
    /// The time at the left edge.
    pub from: Nanos,
    /// The time at the right edge.
    pub to: Nanos,
    /// In pixels.
    pub width: u32,
    /// A moment to point out.
    pub mark: Option<Nanos>,
}

impl Figure<'_> {
    /// An SVG file. Its size grows with its width and its lanes, not with the events.
    pub fn to_svg(&self) -> String {
        let names = self
            .bands
            .iter()
            .flat_map(|band| band.node.task_names().chain(band.node.signal_names()));
        let longest = names
            .map(|name| name.chars().count())
            .max()
            .unwrap_or(0)
            .clamp(8, LONGEST_LABEL);
        let left = 16.0 + CHARACTER * longest as f64;
        let width = f64::from(self.width).max(left + 120.0);
        let mut sheet = Sheet {
            body: String::new(),
            from: self.from,
            to: self.to.max(self.from + 1),
            left,
            right: width - 12.0,
            top: 26.0,
            lanes: 0,
        };
        self.bands.iter().for_each(|band| sheet.band(band));
        let bottom = sheet.top;
        if let Some(time) = self
            .mark
            .filter(|time| (self.from..=self.to).contains(time))
        {
            sheet.path(
                &format!(r#"{ALARM_PEN} stroke-dasharray="5 3""#),
                &format!("M{:.1} 20V{bottom}", sheet.x(time)),
            );
        }
        if sheet.lanes > MAX_LANES {
            sheet.text(
                INK,
                6.0,
                bottom + 16.0,
                &format!("The first {MAX_LANES} of {} lanes.", sheet.lanes),
            );
            sheet.top += LANE;
        }
        sheet.legend();
        let (height, lanes) = (sheet.top + 8.0, std::mem::take(&mut sheet.body));
        sheet.axis(bottom);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12"><title>Timeline</title><rect class="paper" width="{width}" height="{height}" fill="#ffffff"/>{}{lanes}</svg>"##,
            sheet.body
        )
    }
}

/// Every node's lanes from one time to another, as an SVG file this many pixels wide.
pub fn figure_of(
    scenario: &Scenario,
    timeline: &Timeline,
    from: Nanos,
    to: Nanos,
    width: u32,
) -> String {
    let has_titles = scenario.nodes.len() > 1;
    let nodes = scenario.nodes.iter().zip(&timeline.nodes);
    let bands: Vec<Band> = nodes
        .map(|(node, lanes)| Band {
            title: if has_titles { &node.name } else { "" },
            node,
            lanes,
            gaps: &[],
        })
        .collect();
    Figure {
        bands: &bands,
        from,
        to,
        width,
        mark: None,
    }
    .to_svg()
}

struct Sheet {
    body: String,
    from: Nanos,
    to: Nanos,
    left: f64,
    right: f64,
    /// Where the next lane begins.
    top: f64,
    lanes: usize,
}

/// XML has no way to write most control characters, or the last two of the first plane.
impl Sheet {
    fn x(&self, time: Nanos) -> f64 {
        let share =
            (time.clamp(self.from, self.to) - self.from) as f64 / (self.to - self.from) as f64;
        self.left + share * (self.right - self.left)
    }

    fn text(&mut self, style: &str, x: f64, y: f64, text: &str) {
        let _ = write!(
            self.body,
            r#"<text {style} x="{x:.1}" y="{y}">{}</text>"#,
            escape(text)
        );
    }

    fn path(&mut self, style: &str, shape: &str) {
        if !shape.is_empty() {
            let _ = write!(self.body, r#"<path {style} d="{shape}"/>"#);
        }
    }

    /// Each is at least a pixel wide, and those that touch become one.
    fn bars(&mut self, style: &str, spans: impl Iterator<Item = (Nanos, Nanos)>, height: f64) {
        let mut bars: Vec<(f64, f64)> = Vec::new();
        for (from, to) in spans {
            let (left, right) = (self.x(from), self.x(to).max(self.x(from) + 1.0));
            match bars.last_mut() {
                Some(last) if left <= last.1 => last.1 = right.max(last.1),
                _ => bars.push((left, right)),
            }
        }
        let base = self.top + LANE - 2.0;
        let bar =
            |(left, right): &(f64, f64)| format!("M{left:.1} {base}v-{height}H{right:.1}V{base}z");
        self.path(style, &bars.iter().map(bar).collect::<String>());
    }

    fn in_view<'a, T>(
        &self,
        spans: &'a Spans<T>,
    ) -> impl Iterator<Item = (Nanos, Nanos)> + use<'a, T> {
        spans
            .between(self.from, self.to)
            .iter()
            .map(|span| (span.from, span.to))
    }

    /// At most one in any two pixels.
    fn marks<T>(&mut self, style: &str, instants: &Spans<T>, shape: &str) {
        let mut places: Vec<f64> = self
            .in_view(instants)
            .map(|(time, _)| self.x(time))
            .collect();
        places.dedup_by(|later, kept| *later - *kept < 2.0);
        let base = self.top + LANE - 2.0;
        self.path(
            style,
            &places
                .iter()
                .map(|x| format!("M{x:.1} {base}{shape}"))
                .collect::<String>(),
        );
    }

    fn lane(&mut self, label: &str, draw: impl FnOnce(&mut Sheet)) {
        self.lanes += 1;
        if self.lanes > MAX_LANES {
            return;
        }
        let mut label: Vec<char> = label.chars().collect();
        if label.len() > LONGEST_LABEL {
            label.splice(LONGEST_LABEL - 1.., ['…']);
        }
        self.text(INK, 6.0, self.top + 17.0, &String::from_iter(label));
        self.path(
            GRID,
            &format!("M{} {}H{}", self.left, self.top + LANE - 1.5, self.right),
        );
        draw(self);
        self.top += LANE;
    }

    fn band(
        &mut self,
        Band {
            title,
            node,
            lanes,
            gaps,
        }: &Band,
    ) {
        if !title.is_empty() && self.lanes < MAX_LANES {
            self.path(WASH, &format!("M0 {}h{}v20H0z", self.top + 3.0, self.right));
            self.text(
                &format!(r#"{INK} font-weight="bold""#),
                6.0,
                self.top + 17.0,
                title,
            );
            self.top += LANE;
        }
        let top = self.top;
        if node.has_ticks() {
            self.lane("tick", |sheet| {
                sheet.bars(INK, sheet.in_view(&lanes.ticks), 12.0)
            });
        }
        for (index, (task, lane)) in node.tasks.iter().zip(&lanes.tasks).enumerate() {
            self.lane(&task.name, |sheet| {
                sheet.task(index % TASK_COLOURS.len(), lane)
            });
        }
        for ((signal, spec), waveform) in node
            .config
            .signals
            .iter()
            .zip(&node.signals)
            .zip(&lanes.signals)
        {
            if signal.kind != SignalKind::Variable && !waveform.changes().is_empty() {
                self.lane(&spec.name, |sheet| sheet.pin(waveform));
            }
        }
        self.states("network", &lanes.network, |state| {
            words::network(*state).to_owned()
        });
        self.states("role", &lanes.roles, |role| (*role).to_owned());
        self.states("mode", &lanes.modes, |mode| (*mode).to_owned());
        self.states("error", &lanes.errors, |error| {
            words::error(Some(*error)).to_owned()
        });
        self.states("sends", &lanes.frames, |(message, _)| {
            words::message_label(node, *message)
        });
        let bottom = std::mem::replace(&mut self.top, top);
        self.marks(
            ALARM_PEN,
            &lanes.resets,
            &format!("m-4 -20h8m-4 0V{bottom}"),
        );
        for (from, to) in gaps
            .iter()
            .filter(|(from, to)| *to >= self.from && *from <= self.to)
            .collect::<Vec<_>>()
        {
            let (left, right) = (self.x(*from), self.x(*to).max(self.x(*from) + 2.0));
            self.path(
                &format!(r#"{ALARM} opacity="0.15""#),
                &format!("M{left:.1} {top}H{right:.1}V{bottom}H{left:.1}z"),
            );
            if right - left > 5.0 * CHARACTER {
                self.text(ALARM, left + 3.0, top + 14.0, "lost");
            }
        }
        self.top = bottom;
    }

    fn task(&mut self, colour: usize, lane: &TaskLane) {
        let fill = format!(r#"class="task-{colour}" fill="{}""#, TASK_COLOURS[colour]);
        self.bars(
            &format!(r#"{fill} opacity="0.4""#),
            self.in_view(&lane.due),
            4.0,
        );
        self.bars(&fill, self.in_view(&lane.runs), 13.0);
        // Closer than this, the arrows would hide the runs.
        if self.in_view(&lane.releases).count() as f64 * 6.0 < self.right - self.left {
            self.marks(PEN, &lane.releases, RELEASE);
        }
        self.marks(ALARM_PEN, &lane.misses, MISS);
    }

    fn pin(&mut self, waveform: &Waveform) {
        let (high, low) = (self.top + 7.0, self.top + LANE - 3.0);
        let level = |value: i32| if value == 0 { low } else { high };
        let mut shape = format!("M{} {}", self.left, level(waveform.value_at(self.from)));
        let changes = waveform.after(self.from);
        let changes = &changes[..changes.partition_point(|change| change.0 <= self.to)];
        for in_a_pixel in changes.chunk_by(|a, b| self.x(a.0) as u32 == self.x(b.0) as u32) {
            let (time, value) = in_a_pixel[in_a_pixel.len() - 1];
            let _ = write!(shape, "H{:.1}", self.x(time));
            if in_a_pixel.len() > 1 {
                let _ = write!(shape, "V{high}V{low}");
            }
            let _ = write!(shape, "V{}", level(value));
        }
        self.path(PEN, &format!("{shape}H{}", self.right));
    }

    fn states<T>(&mut self, label: &str, spans: &Spans<T>, name: impl Fn(&T) -> String) {
        if spans.all().is_empty() {
            return;
        }
        self.lane(label, |sheet| {
            sheet.bars(WASH, sheet.in_view(spans), 17.0);
            sheet.marks(PEN, spans, "v-17");
            for span in spans.between(sheet.from, sheet.to) {
                let (left, name) = (sheet.x(span.from), name(&span.what));
                if sheet.x(span.to) - left > CHARACTER * name.chars().count() as f64 + 6.0 {
                    sheet.text(INK, left + 4.0, sheet.top + 18.0, &name);
                }
            }
        });
    }

    fn legend(&mut self) {
        let entries = [
            (PEN, RELEASE, "released"),
            (
                r##"class="ink" fill="#171b22" opacity="0.4""##,
                "m-6 -4v-4h12v4z",
                "waiting",
            ),
            (INK, "m-6 -2v-11h12v11z", "running"),
            (ALARM_PEN, MISS, "missed"),
            (ALARM_PEN, "m-4 -16h8m-4 0v16", "reset"),
        ];
        let mut x = 14.0;
        self.top += 4.0;
        for (style, shape, meaning) in entries {
            let width = 30.0 + CHARACTER * meaning.len() as f64;
            if x + width > self.right + 20.0 {
                (x, self.top) = (14.0, self.top + LANE);
            }
            self.path(style, &format!("M{x} {}{shape}", self.top + LANE - 2.0));
            self.text(INK, x + 10.0, self.top + 18.0, meaning);
            x += width;
        }
        self.top += LANE;
    }

    fn axis(&mut self, bottom: f64) {
        let (unit, name) = match self.to {
            ..MILLISECOND => (MICROSECOND, "µs"),
            MILLISECOND..10_000_000_000 => (MILLISECOND, "ms"),
            _ => (SECOND, "s"),
        };
        let least = ((self.to - self.from) as f64 * 100.0 / (self.right - self.left)) as Nanos;
        let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
        let step = steps.find(|step| *step >= least).unwrap_or(Nanos::MAX);
        for time in (self.from.div_ceil(step)..=self.to / step).map(|count| count * step) {
            let (x, label) = (self.x(time), format!("{} {name}", in_units(time, unit)));
            let half = CHARACTER * label.chars().count() as f64 / 2.0;
            self.path(GRID, &format!("M{x:.1} 20V{bottom}"));
            self.text(
                INK,
                (x - half).min(self.right + 10.0 - 2.0 * half),
                15.0,
                &label,
            );
        }
    }
}

/// Each is drawn from the foot of a lane.
const RELEASE: &str = "v-20m-3 4l3 -4l3 4";
const MISS: &str = "m-4 -14l8 8m0 -8l-8 8";
