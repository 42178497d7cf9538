//! The library, as another program uses it.
#![cfg(not(target_arch = "wasm32"))]

use std::cell::RefCell;

use ddals::{Cancel, Problem, Progress, Requirement, SolveError, Solver, Source, Status, Verdict};

fn path() -> Problem {
    ddals::read(vec![Source::new("path.csv", *include_bytes!("fixtures/path.csv"))])
        .unwrap()
        .problem
}

fn solver(problem: &Problem) -> Solver<'_> {
    Solver::new(problem, Requirement::new(12.0, 0.99).unwrap())
}

#[test]
fn a_problem_can_be_looked_into() {
    let problem = path();
    let [access, transport] = problem.segments() else { panic!("two segments") };
    assert_eq!([access.name(), transport.name()], ["Access", "Transport"]);
    let fibre = transport.options().iter().find(|option| option.name() == "Fibre").unwrap();
    assert_eq!(fibre.cost(), 6.0);
}

#[test]
fn the_answer_its_evaluation_and_the_frontier_agree_on_any_number_of_threads() {
    let problem = path();
    for threads in [1, 4] {
        let solver = solver(&problem).threads(threads);
        let answer = solver.solve().unwrap();
        assert_eq!((answer.status, answer.cost), (Status::Optimal, Some(10.5)));
        let plan: Vec<_> = answer.plan.iter().map(|pick| &pick.option).collect();
        assert_eq!(Some(solver.evaluate(&plan).unwrap().confidence), answer.confidence);
        assert_eq!(solver.frontier(0.999).unwrap().points[0].cost, 10.5);
        assert_eq!(solver.assess(&plan).unwrap().verdict, Verdict::TooFewSamples);
    }
}

#[test]
fn progress_is_heard_and_can_cancel() {
    let (problem, cancel, heard) = (path(), Cancel::default(), RefCell::new(Vec::new()));
    let solver = solver(&problem).cancelled_by(&cancel).on_progress(|progress| {
        heard.borrow_mut().push(progress);
        cancel.cancel();
    });
    assert_ne!(solver.solve().unwrap().status, Status::Optimal);
    assert!(matches!(heard.borrow()[..], [Progress::Solving { .. }]));
    assert_eq!(solver.evaluate(&["Slice", "Fibre"]).err(), Some(SolveError::Cancelled));
}

#[test]
fn errors_have_types() {
    let problem = path();
    let unknown = solver(&problem).evaluate(&["Slice", "Pigeon"]).unwrap_err();
    assert!(matches!(unknown, SolveError::UnknownOption { .. }), "{unknown:?}");
    assert!(unknown.to_string().contains("Pigeon"));
}
