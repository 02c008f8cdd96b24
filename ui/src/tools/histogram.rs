//! How many of some times fall in each of a few ranges.

use leptos::prelude::*;
use ticklab_core::Nanos;
use ticklab_scenario::duration::show;

use crate::window::round_step;

const MAX_BINS: u64 = 10;

/// Each set is a name and its times. All share the same ranges, so that they can be compared.
pub fn histogram(sets: &[(&str, Vec<Nanos>)]) -> AnyView {
    let longest = sets
        .iter()
        .flat_map(|(_, times)| times)
        .max()
        .copied()
        .unwrap_or(0);
    let width = round_step((longest / MAX_BINS + 1).max(100_000));
    let bins = (longest / width + 1).max(5) as usize;
    let count = |times: &Vec<Nanos>| {
        let mut counts = vec![0usize; bins];
        times
            .iter()
            .for_each(|time| counts[(time / width) as usize] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> = sets.iter().map(|(_, times)| count(times)).collect();
    let tallest = counts.iter().flatten().max().copied().unwrap_or(0).max(1);
    let chart = |((name, _), counts): (&(&str, _), &Vec<usize>)| {
        let bar = |(bin, count): (usize, &usize)| {
            let (from, to) = (show(bin as Nanos * width), show((bin as Nanos + 1) * width));
            view! {
                <li title=format!("{count} from {from} to {to}")>
                    <b>{(*count > 0).then_some(*count)}</b>
                    <i style:height=format!("{}px", (56 * count).div_ceil(tallest))></i>
                    <small>{from.clone()}</small>
                </li>
            }
        };
        view! { <figure class="histogram"><figcaption>{name.to_string()}</figcaption><ol>{counts.iter().enumerate().map(bar).collect_view()}</ol></figure> }
    };
    view! { <div class="histograms">{sets.iter().zip(&counts).map(chart).collect_view()}</div> }
        .into_any()
}
