//! Time limits, on a clock that the caller supplies.

/// Seconds since any fixed moment. A clock that jumps to infinity cancels the work.
pub type Clock<'a> = &'a dyn Fn() -> f64;

#[derive(Clone, Copy)]
pub struct Deadline<'a> {
    clock: Clock<'a>,
    at: f64,
}

impl<'a> Deadline<'a> {
    pub fn after(seconds: f64, clock: Clock<'a>) -> Self {
        Self { clock, at: clock() + seconds }
    }

    pub fn never() -> Self {
        Self { clock: &|| 0.0, at: f64::INFINITY }
    }

    pub fn now(&self) -> f64 {
        (self.clock)()
    }

    pub fn passed(&self) -> bool {
        self.now() >= self.at
    }

    pub fn seconds_left(&self) -> f64 {
        (self.at - self.now()).max(0.0)
    }

    /// A deadline that only cancelling brings about.
    pub fn only_when_cancelled(&self) -> Self {
        Self { clock: self.clock, at: f64::INFINITY }
    }

    /// An earlier deadline, after this share of the time that is left.
    pub fn part(&self, share: f64) -> Self {
        let now = self.now();
        Self { clock: self.clock, at: self.at.min(now + (self.at - now) * share) }
    }
}
