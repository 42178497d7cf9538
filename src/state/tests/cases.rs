use super::host::Host;
use crate::model::CaseIndex;
use crate::project::Edit;
use crate::state::{Arrival, Attachment, Event, Incoming, Tab};

const HEAD: &str = "segment,option,cost,case,delay_ms\n";

fn two_directions() -> Host {
    let mut host = Host::new();
    let rows = "Radio,slow,4,up,8\nRadio,slow,4,down,5\nRadio,fast,9,up,3\nRadio,fast,9,down,2\nUplink,only,1,up,1\n";
    host.drop_file("path.csv", &format!("{HEAD}{rows}"));
    host.settle();
    host.set_limit(10.0);
    host.settle();
    host
}

#[test]
fn the_case_on_show_has_its_own_route_and_stays_through_other_views() {
    let mut host = two_directions();
    let split = |host: &Host| host.state.time_split().unwrap().as_ref().unwrap().parts.clone();
    assert_eq!(split(&host), [8.0, 1.0]);
    host.act(Event::ViewCase(Some("down".into())));
    assert_eq!(split(&host), [5.0]);
    host.act(Event::Go(Tab::Evidence));
    assert_eq!(
        (host.state.viewed_case(), host.state.detail().unwrap().risk_shares.len()),
        (CaseIndex(1), 1)
    );
}

#[test]
fn a_way_out_changes_a_cases_own_requirement_which_is_kept() {
    let mut host = two_directions();
    let requirement = crate::Requirement::new(1.0, 0.9).ok();
    host.act(Event::edit(Edit::Require { case: "down".into(), requirement }));
    let way = host.state.answer().unwrap().ways_out.remove(0);
    host.act(Event::TakeWayOut(way));
    let mut host = host.reload();
    host.settle();
    assert_eq!(
        (host.cost(), host.state.listing.rollout().requirements[0].limit_ms),
        (Some(10.0), 2.0)
    );
}

#[test]
fn a_check_finds_the_one_case_that_has_got_worse() {
    let mut host = two_directions();
    let bytes =
        Attachment::new(format!("{HEAD}Radio,slow,4,up,7\nRadio,slow,4,down,11\n").into_bytes());
    host.act(Event::CheckAgainst(Arrival::Files(vec![Incoming { path: "new.csv".into(), bytes }])));
    let found = host.state.check().unwrap().outcome.clone().unwrap().unwrap().standings[0];
    assert_eq!((found.case, found.standing.meets), (CaseIndex(1), false));
}
