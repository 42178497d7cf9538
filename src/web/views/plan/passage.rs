//! Asks what else an option's probes passed through.

use yew::prelude::*;

use super::picture::Picture;
use crate::input::{NOTHING, Overrides, Probe};
use crate::model::SegmentIndex;
use crate::state::{Event, Place};
use crate::web::controls::fields::chooser;

const MOST_FILES: usize = 6;

impl Picture<'_> {
    fn passage_of(self, probe: &Probe, earlier: SegmentIndex) -> Option<Html> {
        let (batch, path) = (
            self.overview.batches.get(probe.file)?.clone(),
            self.overview.files[probe.file].path.clone(),
        );
        let (so_far, segment) =
            (self.state.adjusted(&batch)?.overrides_of(&path), self.name(earlier));
        let prefix = format!("{segment}/");
        let (own, others): (Vec<String>, Vec<_>) =
            so_far.through.iter().cloned().partition(|own| own.starts_with(&prefix));
        let current =
            own.into_iter().next().unwrap_or(if others.is_empty() { "" } else { NOTHING }.into());
        let mut choices =
            vec![(String::new(), "Not said".into()), (NOTHING.into(), format!("No {segment}"))];
        let options = self.segment(earlier).options.iter().map(|own| &own.summary.option);
        choices.extend(options.map(|name| (format!("{prefix}{name}"), name.clone())));
        let label = format!("{segment} that {path} passes through");
        let choose = self.state.on(move |chosen: String| {
            let mut through = others.clone();
            through.retain(|own| own != NOTHING);
            through.extend((!chosen.is_empty()).then_some(chosen));
            Event::Overrule {
                batch: batch.clone(),
                path: path.clone(),
                overrides: Overrides { through, ..so_far.clone() },
            }
        });
        Some(chooser(&label, choices, &current, choose))
    }

    pub(super) fn passage(self, Place { segment, option }: Place) -> Html {
        let own = &self.overview.option(segment, option).summary;
        let is_open =
            |probe: &&Probe| probe.end.segment == own.segment && probe.end.option == own.option;
        let probes = self.overview.probes.iter().filter(is_open).take(MOST_FILES);
        let earlier = self.segments().filter(|&other| other < segment);
        let all = probes.flat_map(|probe| {
            earlier.clone().filter_map(move |other| self.passage_of(probe, other))
        });
        html! { <div class="passage">{ for all }</div> }
    }
}
