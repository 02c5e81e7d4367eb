//! A type for each kind of index, and tables that only their own kind can index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in a [`Table`], counted from 0.
pub trait Id: Copy + Ord {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;

    /// The number in files and messages, where they count from 1.
    fn number(self) -> usize {
        self.index().saturating_add(1)
    }
}

/// Declares a kind of index.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        impl $crate::index::Id for $name {
            fn new(index: usize) -> Self {
                Self(index)
            }

            fn index(self) -> usize {
                self.0
            }
        }
    };
}
pub(crate) use id;

id! {
    /// A vertex, in the order in which the instance first names them.
    Vertex
}
id! {
    /// An edge of G.
    SupplyEdge
}
id! {
    /// An edge of H.
    Demand
}

id! {
    /// A direction of an edge. The edge at position i of G+H has the darts 2i and 2i + 1, which
    /// leave its first and its second end.
    Dart
}

impl Dart {
    pub fn forward(edge: SupplyEdge) -> Self {
        Self(edge.0.saturating_mul(2))
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The edge of a supply edge's dart.
    pub fn edge(self) -> SupplyEdge {
        SupplyEdge(self.0 / 2)
    }
}

/// An edge of G+H.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    Supply(SupplyEdge),
    Demand(Demand),
}

/// A `T` for each `I`.
#[derive(Clone)]
pub struct Table<I, T> {
    items: Vec<T>,
    kind: PhantomData<I>,
}

impl<I: Id, T> Table<I, T> {
    pub fn filled(count: usize, item: T) -> Self
    where
        T: Clone,
    {
        Self::from(vec![item; count])
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, item: T) -> I {
        let id = I::new(self.len());
        self.items.push(item);
        id
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.items.iter()
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.items)
    }

    /// The id with this index, if the table has one.
    pub fn id_at(&self, index: u64) -> Option<I> {
        let index = usize::try_from(index).ok()?;
        (index < self.len()).then_some(I::new(index))
    }

    /// The id that a file means by this number, where it counts from 1.
    pub fn numbered(&self, number: u64) -> Option<I> {
        self.id_at(number.checked_sub(1)?)
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self::from(Vec::new())
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(items: Vec<T>) -> Self {
        Self {
            items,
            kind: PhantomData,
        }
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self::from(Vec::from_iter(items))
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}
