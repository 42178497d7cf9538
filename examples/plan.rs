//! Plans a path from files, and says what more confidence would cost.
//!
//!     cargo run --example plan -- 12 tests/fixtures/path.csv

use std::error::Error;

use ddals::{Progress, Requirement, Solver, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let mut words = std::env::args().skip(1);
    let limit_ms: f64 = words.next().ok_or("give a limit in ms, and then files")?.parse()?;
    let sources = words.map(|path| std::fs::read(&path).map(|bytes| Source::new(path, bytes)));
    let loaded = ddals::read(sources.collect::<Result<_, _>>()?)?;
    for caution in &loaded.cautions {
        eprintln!("{caution}");
    }
    for segment in loaded.problem.segments() {
        println!("{} has {} options", segment.name(), segment.options().len());
    }

    let solver =
        Solver::new(&loaded.problem, Requirement::new(limit_ms, 0.99)?).on_progress(|progress| {
            if let Progress::Solving { stage, cost: Some(cost), .. } = progress {
                eprintln!("{stage:?}: {cost}");
            }
        });
    let answer = solver.solve()?;
    let cost = answer.cost.ok_or("no plan meets the limit")?;
    let plan: Vec<&str> = answer.plan.iter().map(|pick| pick.option.as_str()).collect();
    println!("{} costs {cost}", plan.join(" + "));
    println!("On new traffic: {:?}", solver.assess(&plan)?.verdict);
    for point in solver.frontier(0.9999)?.points {
        println!("{} buys {}", point.cost, point.confidence);
    }
    Ok(())
}
