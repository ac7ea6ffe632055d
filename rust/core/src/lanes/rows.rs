//! Tables that the lanes load a tile at a time.

use super::{TILE, Word};

/// Rows of one value for each machine, padded to whole tiles.
#[derive(Debug, Clone)]
pub struct Rows<W> {
    data: Vec<W>,
    stride: usize,
}

impl<W: Word> Rows<W> {
    pub fn zeros(rows: usize, machines: usize) -> Self {
        let stride = machines.next_multiple_of(TILE);
        Self { data: vec![W::default(); rows * stride], stride }
    }

    pub fn from_fn(rows: usize, machines: usize, value: impl Fn(usize, usize) -> u64) -> Self {
        let mut table = Self::zeros(rows, machines);
        for (index, row) in table.data.chunks_exact_mut(table.stride).enumerate() {
            for k in 0..machines {
                row[k] = W::narrow(value(index, k));
            }
        }
        table
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[W] {
        &self.data[index * self.stride..][..self.stride]
    }

    pub fn row_mut(&mut self, index: usize) -> &mut [W] {
        &mut self.data[index * self.stride..][..self.stride]
    }

    /// `N` rows in a row, behind one bounds check.
    #[inline(always)]
    pub fn run<const N: usize>(&self, first: usize) -> [&[W]; N] {
        let (mut rest, mut rows) =
            (&self.data[first * self.stride..][..N * self.stride], [&[][..]; N]);
        for row in &mut rows {
            (*row, rest) = rest.split_at(self.stride);
        }
        rows
    }

    #[inline(always)]
    pub fn tiles(&self) -> &[[W; TILE]] {
        self.data.as_chunks().0
    }

    pub fn running_sums(&self) -> Self {
        let mut sums = self.clone();
        for row in sums.data.chunks_exact_mut(self.stride) {
            for k in 1..row.len() {
                row[k] = row[k].plus(row[k - 1]);
            }
        }
        sums
    }

    /// The row before `index`, and the row at `index` to write to.
    #[inline(always)]
    pub fn step(&mut self, index: usize) -> (&[W], &mut [W]) {
        let (before, after) = self.data.split_at_mut(index * self.stride);
        (&before[(index - 1) * self.stride..], &mut after[..self.stride])
    }
}
