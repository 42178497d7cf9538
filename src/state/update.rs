use std::rc::Rc;

use super::worker_queue::Heard;
use super::{
    Effect, Event, Exploring, Origin, Printing, Purpose, Role, Sharing, Signal, State, Timer,
    WorkerKey,
};
use crate::project::Work;

pub fn update(state: &mut State, event: Event) -> Vec<Effect> {
    state.apply(event);
    state.read_next();
    state.follow_other_tabs();
    state.restart_if_stale();
    state.schedule();
    let mut effects: Vec<Effect> = state.pool.take_effects().collect();
    effects.append(&mut state.store.effects);
    effects.append(&mut state.effects);
    effects
}

impl State {
    fn apply(&mut self, event: Event) {
        match event {
            Event::Start => {
                self.pool.start();
                self.effects.extend([Effect::FindFirstWork, Effect::Wait(Timer::Rehearsal)])
            }
            Event::Files(arrival, origin) => self.receive(arrival, origin),
            Event::Example(example) => self.open(Origin::Example(example), Work::default(), None),
            Event::Edit(edits) => self.edit(edits),
            Event::Editing(is_editing) => Rc::make_mut(&mut self.listing).hold(is_editing),
            Event::Overrule { batch, path, overrides } => self.overrule(&batch, path, overrides),
            Event::SamePackets { batch, are_added } => self.add_same_packets(&batch, are_added),
            Event::TryOut(tryout) => self.try_out(tryout),
            Event::RemoveFile { batch, path } => self.remove_file(&batch, path),
            Event::Decide(decision) => self.decide(decision),
            Event::Rename(name) => self.rename(&name),
            Event::Typing(is_typing) => self.is_typing = is_typing,
            Event::CancelReading => self.cancel_reading(),
            Event::Change(change) => self.change(change),
            Event::Adopt(plan) => self.adopt(plan),
            Event::ShowSafe => {
                self.results.stopped = false;
                self.change(|saved| (saved.adopted, saved.settings.safe) = (None, true))
            }
            Event::TakeWayOut(way) => self.take_way_out(&way),
            Event::Go(tab) => self.go(tab, true),
            Event::Addressed(tab) => self.go(tab, false),
            Event::Printing(is_on) => {
                self.printing = if is_on { Printing::Yes } else { Printing::No }
            }
            Event::Undo => self.undo(),
            Event::Redo => self.redo(),
            Event::Stop => self.stop(),
            Event::Resume => (self.notice, self.results) = Default::default(),
            Event::Compare => self.compare(),
            Event::WorkOutPrices => self.work_out_prices(),
            Event::KeepScenario(name) => self.keep_scenario(name),
            Event::OpenScenario(index) => self.open_scenario(index),
            Event::ViewCase(case) => {
                (self.chosen_case, self.exploring) = (case, Exploring::default())
            }
            Event::Point(place) => self.exploring.pointed = Some(place),
            Event::Leave(place) => _ = self.exploring.pointed.take_if(|own| *own == place),
            Event::Open(place) => self.exploring.opened = place,
            Event::Toggle(segment) => {
                let unfolded = Some(segment).filter(|_| self.exploring.unfolded != Some(segment));
                self.exploring = Exploring { unfolded, ..Exploring::default() };
            }
            Event::CheckAgainst(arrival) => self.check_against(arrival),
            Event::Export(export) => self.export(export),
            Event::Shared(sharing) => self.sharing = sharing,
            Event::Storage(event) => self.storage_event(event),
            Event::Notify(notice) => self.notice = Some(notice),
            Event::Outdated => self.is_outdated = true,
            Event::DismissNotice => self.notice = None,
            Event::DismissRefusal(place) if place < self.refusals.len() => {
                drop(self.refusals.remove(place))
            }
            Event::DismissRefusal(_) => {}
            Event::DismissRecap => self.recap = None,
            Event::Hovering(hovering) => self.hovering = hovering,
            Event::Elapsed(timer) => self.elapse(timer),
            Event::Signal(from, signal) => self.hear(from, signal),
        }
    }

    fn hear(&mut self, from: WorkerKey, signal: Signal) {
        match self.pool.queue(from.role).hear(from, signal) {
            Some(Heard::Reply(Purpose::Read, reply, attachment)) => {
                self.hear_reading(*reply, attachment)
            }
            Some(Heard::Reply(Purpose::Project | Purpose::Link, reply, attachment)) => {
                self.hear_export(*reply, attachment)
            }
            Some(Heard::Reply(Purpose::Glimpse, reply, _)) => self.hear_glimpse(*reply),
            Some(_) if from.role == Role::Rehearser => self.pool.queue(from.role).dismiss(),
            Some(Heard::Reply(purpose, reply, _)) => self.hear_result(purpose, *reply),
            // Its successor's first order will show whether the fault lasts.
            Some(Heard::Crash(_, lost)) if lost.is_empty() => {}
            Some(Heard::Crash(reason, lost)) => self.crashed(&reason, &lost),
            None => {}
        }
    }

    fn crashed(&mut self, reason: &str, lost: &[Purpose]) {
        let kept = match lost.contains(&Purpose::Read) && self.reader_crashed() {
            true => {
                "The change that it was reading has not been made; the rest of your data is kept"
            }
            false => "Your data and the best plan so far are kept",
        };
        if lost.contains(&Purpose::Link) {
            self.sharing = Sharing::Closed;
        }
        if lost.iter().any(|purpose| !purpose.is_about_files()) {
            self.stop();
        }
        self.notice = Some(format!(
            "A background worker crashed ({reason}), and a new one takes its place. {kept}. If it happens again, the data may be too large for this browser, or the page may need a reload."
        ));
    }
}
