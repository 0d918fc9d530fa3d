//! Indices into the tables, each a type of its own so that they cannot be mixed up.

use bincode::{Decode, Encode};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Encode, Decode)]
        pub struct $name(pub u32);

        impl $name {
            /// Grammar size is limited long before an index can overflow.
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("grammar size is limited"))
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids, in order.
            pub fn range(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
                (0..count).map(Self::new)
            }
        }

        impl<T> std::ops::Index<$name> for [T] {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self.as_slice()[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self.as_mut_slice()[id.index()]
            }
        }
    )*};
}

ids! {
    /// A terminal.
    TerminalId;
    /// A nonterminal, written or synthetic.
    NonterminalId;
    /// A rule after desugaring. This is not the number that parses list.
    RuleId;
    /// A user stack.
    StackId;
    /// A user function.
    FuncId;
    /// An `@emit` or `@push`.
    OutputId;
}

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
}
