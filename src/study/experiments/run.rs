//! The studies, and one run of one of them.

use serde::{Deserialize, Serialize};

use crate::constraint::Instance;
use crate::model::settings::Settings;
use crate::model::{Plan, Selection};
use crate::study::StudyError;
use crate::study::cases::Drawn;
use crate::study::judge::Judge;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Study {
    /// Greedy, GA, EDA, DDALS's four outputs and auto, on all 40 cases
    Main,
    /// DDALS against GDSO, DRO and brute force
    Models,
    /// DDALS without each of its steps
    Ablation,
    /// DDALS at each λ from 0 to 10
    Lambda,
    /// DDALS at 1 to 100 iterations
    Iterations,
    /// Monte Carlo's error against its number of draws
    Accuracy,
    /// What screening saves over plain Monte Carlo
    Screening,
    /// The samples that three bounds ask for
    SampleSizes,
    /// Predictions for new traffic against the true laws, on a fresh draw per seed
    Calibration,
}

impl Study {
    /// The cases that run when none are named.
    pub(super) fn usual_cases(self) -> &'static [&'static str] {
        match self {
            Self::Main => &["lab", "app"],
            Self::Models => &["lab-ss", "lab-ls1", "lab-ls3", "app-ss", "app-ls1"],
            Self::Ablation => &["lab-ss1", "lab-ss2", "lab-ls1", "lab-ls2", "lab-ls3", "lab-ls4"],
            Self::Lambda | Self::Iterations => &["lab-ss2", "lab-ls3"],
            Self::Accuracy => &["app-ls1@37"],
            Self::Screening | Self::SampleSizes => &["lab-ls1@23"],
            Self::Calibration => &["ss4", "ls1", "ls3"],
        }
    }
}

/// One measured number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub study: Study,
    pub case: String,
    pub variant: String,
    pub seed: u64,
    pub metric: String,
    pub value: f64,
}

/// One case with one seed, and the rows that it has yielded.
pub struct Run<'a> {
    pub drawn: &'a Drawn,
    pub instance: Instance,
    pub judge: Judge<'a>,
    pub settings: Settings,
    pub template: Record,
    pub records: Vec<Record>,
}

impl Run<'_> {
    pub fn record(&mut self, variant: &str, metrics: &[(&str, f64)]) {
        let record = |&(metric, value): &(&str, f64)| Record {
            variant: variant.into(),
            metric: metric.into(),
            value,
            ..self.template.clone()
        };
        self.records.extend(metrics.iter().map(record));
    }

    /// The instance has every option, so its plans count them as the problem does.
    pub fn locate(&self, selection: &Selection) -> Plan {
        selection.options().map(|option| option.0).collect()
    }

    pub fn real_confidence(&self, plan: &[usize]) -> Result<f64, StudyError> {
        Ok(self.judge.confidence(plan)?)
    }
}
