//! The stack of states, which can take back the reductions since the last shift.

pub(super) struct Stack {
    /// What lies beyond `height` was popped, and is kept for [`Self::at_last_shift`].
    slots: Vec<u32>,
    height: usize,
    shifted_height: usize,
    /// Each slot that a reduction has written since then, and what it held.
    overwritten: Vec<(usize, u32)>,
}

impl Stack {
    pub fn new() -> Self {
        Self { slots: vec![0], height: 1, shifted_height: 1, overwritten: Vec::new() }
    }

    pub fn states(&self) -> &[u32] {
        &self.slots[..self.height]
    }

    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.slots[self.height - 1]
    }

    /// The state that popping `count` uncovers. Only a forged table pops them all.
    #[inline(always)]
    pub fn below(&self, count: usize) -> Option<u32> {
        self.slots.get(self.height.wrapping_sub(count + 1)).copied()
    }

    #[inline(always)]
    pub fn shift(&mut self, state: u32) {
        self.put(self.height, state);
        self.shifted_height = self.height;
        self.overwritten.clear();
    }

    #[inline(always)]
    pub fn reduce(&mut self, count: usize, state: u32) {
        let index = self.height - count;
        let old = self.put(index, state);
        self.overwritten.push((index, old));
    }

    #[inline(always)]
    fn put(&mut self, index: usize, state: u32) -> u32 {
        self.height = index + 1;
        match self.slots.get_mut(index) {
            Some(slot) => std::mem::replace(slot, state),
            None => {
                self.slots.push(state);
                0
            }
        }
    }

    pub fn at_last_shift(&self) -> Vec<u32> {
        let mut slots = self.slots.clone();
        self.overwritten.iter().rev().for_each(|&(index, old)| slots[index] = old);
        slots.truncate(self.shifted_height);
        slots
    }
}
