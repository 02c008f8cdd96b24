//! A node that stands alone: inputs on the left, unless an ADC is there, and all else on the right.

use leptos::prelude::*;
use ticklab_scenario::Device;

use super::{Outline, Part, adc, at, car, chip, controls, instruments, parts, traffic_light};
use crate::session::Session;

const WIDTH: f64 = 360.0;
const PART_HEIGHT: f64 = 72.0;
const EXTRA_HEIGHT: f64 = 34.0;

pub fn picture(session: Session, outline: &Outline) -> AnyView {
    let node = outline.node;
    let drawn = outline
        .parts
        .iter()
        .filter(|part| part.device != Device::Knob);
    let (inputs, outputs): (Vec<&Part>, Vec<&Part>) =
        drawn.partition(|part| part.device.traits().is_input() && outline.adc.is_none());
    let inputs: Vec<AnyView> = inputs
        .into_iter()
        .map(|part| parts::draw(session, part))
        .collect();
    let light = outline
        .light
        .map(|pins| traffic_light::draw(session, node, pins, None));
    let car = outline
        .car
        .map(|(speed, throttle)| car::draw(session, node, speed, throttle));
    let outputs: Vec<AnyView> = outputs
        .into_iter()
        .map(|part| parts::draw(session, part))
        .chain(light)
        .chain(car)
        .collect();
    let watchdog = outline
        .has_watchdog
        .then(|| chip::watchdog(session, node, 100.0, "watchdog"));
    let extras: Vec<AnyView> = watchdog
        .into_iter()
        .chain(outline.has_timer.then(|| instruments::timer(session, node)))
        .chain(
            outline
                .has_error_port
                .then(|| chip::error_port(session, node)),
        )
        .collect();

    // An ADC's reading is written above the chips.
    let headroom = if outline.adc.is_some() { 20.0 } else { 0.0 };
    let middle_height = 70.0 + headroom + EXTRA_HEIGHT * extras.len() as f64;
    let height = (PART_HEIGHT * inputs.len().max(outputs.len()) as f64)
        .max(middle_height)
        .max(100.0)
        + 20.0;
    let chip_y = (height - middle_height) / 2.0 + 32.0 + headroom;
    let chip_x = if outline.adc.is_some() {
        240.0
    } else if inputs.is_empty() && !outputs.is_empty() {
        120.0
    } else {
        WIDTH / 2.0
    };
    let (width, outputs_x) = if outline.adc.is_some() && !outputs.is_empty() {
        (WIDTH + 70.0, WIDTH + 15.0)
    } else if inputs.is_empty() {
        (WIDTH, WIDTH - 90.0)
    } else {
        (WIDTH, WIDTH - 62.0)
    };
    let column = |parts: Vec<AnyView>, x: f64, side: f64| {
        let count = parts.len() as f64;
        let first_y = if count == 1.0 {
            chip_y
        } else {
            (height - count * PART_HEIGHT) / 2.0 + 24.0
        };
        let place = |(index, part): (usize, AnyView)| {
            let (y, pin_y) = (
                first_y + index as f64 * PART_HEIGHT,
                chip_y + 44.0 * ((index as f64 + 0.5) / count - 0.5),
            );
            let edge = chip_x + side * chip::HALF_WIDTH;
            view! {
                <path class="track" d=format!("M{x} {y}H{}V{pin_y}H{edge}", edge + side * 14.0) />
                <g transform=at(x, y)>{part}</g>
            }
        };
        parts.into_iter().enumerate().map(place).collect_view()
    };
    let extra = |(index, extra): (usize, AnyView)| {
        view! { <g transform=at(chip_x, chip_y + 44.0 + EXTRA_HEIGHT * index as f64)>{extra}</g> }
    };
    view! {
        <svg class="pcb" viewBox=format!("0 0 {width} {height}") role="group" aria-label=format!("The board {}", outline.name)>
            {outline.adc.map(|adc| view! {
                <path class="track" d=adc::wires(adc.wires().len(), chip_y) />
                <g transform=at(if adc.wires().is_empty() { 153.0 } else { 108.0 }, chip_y)>{adc::draw(session, node, adc)}</g>
            })}
            {column(inputs, 62.0, -1.0)}
            {column(outputs, outputs_x, 1.0)}
            <g transform=at(chip_x, chip_y)>{chip::processor(session, node, if session.scenario().nodes.len() > 1 { &outline.name } else { "CPU" }, 29.0)}</g>
            {extras.into_iter().enumerate().map(extra).collect_view()}
        </svg>
        {outline.has_terminal.then(|| instruments::terminal(session, node))}
        <div class="board-controls">{controls::of(session, outline)}</div>
    }
    .into_any()
}
