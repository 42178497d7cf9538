pub trait Evaluator {
    /// The plan's chance of missing the limit. Once that is surely above the allowed risk, any
    /// value above the allowed risk will do. `varying` hints at the segments that the next calls
    /// will change.
    fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64;
}
