use super::*;
use crate::model::{Quote, Requirement, Timeline};

const LOST: f64 = f64::INFINITY;

fn untimed(delays: &[f64]) -> Samples {
    Samples::new(delays.iter().copied()).unwrap()
}

fn timed(delays: &[f64], time: impl Fn(f64) -> f64) -> Samples {
    let times: Vec<f64> = (0..delays.len()).map(|at| time(at as f64)).collect();
    untimed(delays).with_timeline(Timeline::new(&times))
}

fn replayed(parts: &[&Samples], limit: f64, survival: u32) -> Option<Outages> {
    Outages::replay(parts, Requirement::new(limit, 0.9).unwrap().into(), survival)
}

#[test]
fn runs_of_late_and_lost_packets_count_beyond_the_survival() {
    let radio = timed(&[9.0, 0.1, 9.0, LOST, 9.0, 0.1, 9.0, 9.0], |at| at / 2.0);
    let wire = Samples::quoted(Quote { fixed_ms: Some(0.2), ..Quote::default() }).unwrap();
    let runs = [0, 1, 2, 3].map(|survival| replayed(&[&radio, &wire], 0.3, survival).unwrap().runs);
    assert_eq!(runs, [3, 2, 1, 0]);
    let found = replayed(&[&radio, &wire], 0.3, 0).unwrap();
    assert_eq!((found.packets, found.late, found.longest), (8, 6, 3));
    assert_eq!((found.seconds, found.interval_ms), (Some(3.5), Some(500.0)));
    assert_eq!((found.pairing, &found.longest_by_stretch[..3]), (Pairing::Single, &[1, 0, 3][..]));
}

#[test]
fn segments_pair_by_time_where_they_overlap_and_else_by_position() {
    let radio = timed(&[1.0, 1.0, 1.0, 1.0, 3.0, 3.0, 1.0, 1.0], |at| 100.0 + at);
    let core = |start: f64| timed(&[1.0, 3.0, 1.0], move |at| start + 2.2 * at);
    let together = replayed(&[&radio, &core(102.2)], 5.0, 0).unwrap();
    assert_eq!((together.pairing, together.packets, together.longest), (Pairing::Time, 4, 2));
    let apart = replayed(&[&radio, &core(5000.0)], 5.0, 0).unwrap();
    assert_eq!((apart.pairing, apart.packets, apart.longest), (Pairing::Position, 8, 1));
}

#[test]
fn packets_that_share_a_timestamp_keep_their_order() {
    let radio = timed(&[1.0, 9.0, 1.0, 1.0, 9.0, 9.0], |at| (at / 3.0).floor());
    let core = timed(&[0.5, 0.4, 0.5], |at| at / 2.0);
    let found = replayed(&[&radio, &core], 5.0, 0).unwrap();
    assert_eq!((found.pairing, found.late, found.runs), (Pairing::Time, 3, 2));
}

#[test]
fn a_pause_in_measuring_takes_no_time_and_ends_a_run() {
    let radio = timed(&[1.0, 9.0, 9.0, 9.0, 9.0, 1.0], |at| if at < 3.0 { at } else { 9e3 + at });
    let found = replayed(&[&radio], 5.0, 0).unwrap();
    assert_eq!((found.runs, found.longest, found.seconds), (2, 2, Some(4.0)));
}

#[test]
fn nothing_is_said_where_the_order_is_unknown() {
    let (ordered, sorted) = (untimed(&[2.0, 1.0, 3.0]), untimed(&[1.0, 2.0, 3.0]));
    let histogram = Samples::from_counts([(1.0, 5), (2.0, 5)]).unwrap();
    let quote = Samples::quoted(Quote::default().with_percentile(99.0, 2.0)).unwrap();
    for parts in [&[&ordered, &sorted][..], &[&ordered, &histogram], &[&quote]] {
        assert_eq!(replayed(parts, 5.0, 0), None);
    }
    assert_eq!(replayed(&[&ordered, &quote], 4.0, 0).unwrap().late, 1);
}
