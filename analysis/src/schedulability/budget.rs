//! Work is counted, not timed, so that an answer is the same on every machine.

#[derive(Debug)]
pub struct Budget(u64);

impl Budget {
    pub fn new(effort: u64) -> Self {
        Budget(effort)
    }

    pub fn left(&self) -> u64 {
        self.0
    }

    /// Gives `None` once it has run out.
    pub fn spend(&mut self, effort: usize) -> Option<()> {
        let left = self.0.checked_sub(effort as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }

    /// Splits off one of so many equal parts, so that a hard question cannot starve the rest.
    pub fn share(&mut self, parts: u64) -> Budget {
        let part = self.0 / parts.max(1);
        self.0 -= part;
        Budget(part)
    }

    pub fn take_back(&mut self, unspent: Budget) {
        self.0 += unspent.0;
    }

    /// Lets `job` spend no more than such a part.
    pub fn lend<T>(&mut self, parts: u64, job: impl FnOnce(&mut Budget) -> T) -> T {
        let mut part = self.share(parts);
        let result = job(&mut part);
        self.take_back(part);
        result
    }
}
