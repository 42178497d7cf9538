//! The command line.

mod answer_text;
mod back_test;
mod evaluate;
mod experiment;
mod files;
mod frontier;
mod generate;
mod inspect;
mod load;
mod outcome;
mod output;
mod reading_flags;
mod search_flags;
mod solve;
mod update;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use outcome::{Failure, Outcome};

/// Choose the cheapest option for each segment of a network path so that the total delay meets a
/// limit with a required probability, from measured samples.
///
/// Exits with 0 for an answer, 1 when no plan meets the target, and 2 for bad input or usage.
#[derive(Parser)]
#[command(name = "ddals", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Report the time taken and the peak memory on standard error
    #[arg(long, global = true)]
    stats: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Find the cheapest plan that meets the target
    Solve(solve::Solve),
    /// Give one plan's cost and confidence, on the same or on new measurements
    Evaluate(evaluate::Evaluate),
    /// List every cost at which a higher confidence becomes available
    Frontier(frontier::Frontier),
    /// Show what was read from the input, and what was assumed
    Inspect(inspect::Inspect),
    /// Take new measurements or prices into a project, and say what becomes of its plan
    Update(update::Update),
    /// Write a synthetic problem, and its true laws
    Generate(generate::Generate),
    /// Run one of the paper's experiments
    Experiment(experiment::Run),
    /// Join the CSV files of experiments, and print their tables
    Summarise(experiment::Summarise),
}

pub fn main() -> ExitCode {
    let (arguments, clock) = (Arguments::parse(), crate::job::runner::stopwatch());
    let mut reading = None;
    let outcome = match arguments.command {
        Command::Solve(command) => command.run(|| reading = Some(clock())),
        Command::Evaluate(command) => command.run(),
        Command::Frontier(command) => command.run(),
        Command::Inspect(command) => command.run(),
        Command::Update(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Experiment(command) => command.run(),
        Command::Summarise(command) => command.run(),
    };
    if arguments.stats {
        output::remark(format!(
            "stats: {:.4} s, {} MB at peak{}",
            clock(),
            peak_megabytes().map_or("unknown".into(), |size| size.to_string()),
            reading.map_or(String::new(), |seconds| format!(", {seconds:.4} s of reading"))
        ));
    }
    match outcome {
        Ok(Outcome::Answered) => ExitCode::SUCCESS,
        Ok(Outcome::NoPlan) => ExitCode::from(1),
        Err(Failure(reason)) => {
            reason.lines().for_each(|line| output::remark(format!("error: {line}")));
            ExitCode::from(2)
        }
    }
}

/// Only Linux tells this without a system call of our own.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .trim()
        .strip_suffix(" kB")?
        .parse()
        .ok()?;
    Some(kilobytes.div_ceil(1024))
}
