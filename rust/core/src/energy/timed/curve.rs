//! Prices summed over time, so that any stretch costs two lookups.

use crate::model::{Index, Span};

#[derive(Debug, Clone, Copy)]
struct Period {
    from: u64,
    price: f64,
    /// The sum over all earlier periods.
    before: f64,
}

#[derive(Debug)]
pub struct Curve {
    /// The last only ends the one before.
    periods: Vec<Period>,
    index: Index,
}

impl Curve {
    /// Each price holds from its time on, and the first from 0. Closed time is free.
    pub fn new(prices: &[(u64, f64)], closed: &[Span]) -> Self {
        let mut edges: Vec<u64> = prices.iter().map(|&(from, _)| from).collect();
        edges.extend(closed.as_flattened());
        edges.sort_unstable();
        let mut periods: Vec<Period> = Vec::new();
        for from in edges {
            let is_open = closed.as_flattened().partition_point(|&edge| edge <= from) % 2 == 0;
            let begun = prices.partition_point(|&(edge, _)| edge <= from);
            let price = if is_open { prices[begun - 1].1 } else { 0.0 };
            if periods.last().is_none_or(|last| last.price != price) {
                let before = periods.last().map_or(0.0, |last| last.until(from));
                periods.push(Period { from, price, before });
            }
        }
        let ends: Vec<u64> = periods[1..].iter().map(|period| period.from).collect();
        periods.push(Period { from: u64::MAX, price: 0.0, before: 0.0 });
        Self { periods, index: Index::new(&ends) }
    }

    /// What a kilowatt costs for so long.
    #[inline(always)]
    pub fn over(&self, [from, to]: Span) -> f64 {
        self.until(to) - self.until(from)
    }

    #[inline(always)]
    fn until(&self, time: u64) -> f64 {
        self.periods[self.period_at(time)].until(time)
    }

    #[inline(always)]
    fn period_at(&self, time: u64) -> usize {
        let mut at = self.index.passed(time);
        while self.periods[at + 1].from <= time {
            at += 1;
        }
        at
    }

    /// The `count`th change of price after `time`, or before it, if there are so many.
    pub fn edge(&self, time: u64, count: usize, later: bool) -> Option<u64> {
        let at = match later {
            true => self.period_at(time) + count,
            false => (self.period_at(time.checked_sub(1)?) + 1).checked_sub(count)?,
        };
        self.periods[..self.periods.len() - 1].get(at).map(|period| period.from)
    }

    /// The mean price up to `end`, and its standard deviation.
    pub fn moments(&self, end: u64) -> (f64, f64) {
        let mean = self.until(end) / end.max(1) as f64;
        let squares = self.periods.windows(2).map(|pair| {
            let length = pair[1].from.min(end).saturating_sub(pair[0].from);
            length as f64 * (pair[0].price - mean).powi(2)
        });
        (mean, (squares.sum::<f64>() / end.max(1) as f64).sqrt())
    }
}

impl Period {
    #[inline(always)]
    fn until(&self, time: u64) -> f64 {
        // A signed number converts in one instruction.
        self.before + self.price * (time - self.from) as i64 as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closed_time_is_free_and_the_last_price_goes_on() {
        let curve = Curve::new(&[(0, 2.0), (4, -1.0), (6, -1.0), (10, 3.0)], &[[3, 5]]);
        assert_eq!([[0, 3], [2, 7], [9, 20]].map(|span| curve.over(span)), [6.0, 0.0, 29.0]);
        assert_eq!([1, 2, 3].map(|count| curve.edge(3, count, true)), [Some(5), Some(10), None]);
        assert_eq!([1, 2, 3].map(|count| curve.edge(5, count, false)), [Some(3), Some(0), None]);
    }
}
