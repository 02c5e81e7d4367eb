//! Many short lists in one allocation.

use std::marker::PhantomData;
use std::ops::Index;

/// A list of `T` for each key `K`, stored back to back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<K, T> {
    starts: Vec<usize>,
    items: Vec<T>,
    key: PhantomData<fn(K)>,
}

impl<K, T> Default for Lists<K, T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
            key: PhantomData,
        }
    }
}

impl<K: From<usize> + Into<usize>, T> Lists<K, T> {
    /// Sorts `(key, item)` pairs into `keys` lists, keeping their order. Linear time.
    pub fn grouped(keys: usize, pairs: impl Iterator<Item = (K, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut starts = vec![0; keys + 2];
        for (key, _) in pairs.clone() {
            starts[key.into() + 2] += 1;
        }
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[keys + 1]];
        for (key, item) in pairs {
            let next = &mut starts[key.into() + 1];
            items[*next] = item;
            *next += 1;
        }
        starts.pop();
        Self {
            starts,
            items,
            key: PhantomData,
        }
    }

    /// Appends a list, and returns its key.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> K {
        self.items.extend(list);
        self.starts.push(self.items.len());
        K::from(self.len() - 1)
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of all lists, in order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The lists, in order of their keys.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts
            .windows(2)
            .map(|span| &self.items[span[0]..span[1]])
    }
}

impl<K: Into<usize>, T> Index<K> for Lists<K, T> {
    type Output = [T];

    #[inline]
    fn index(&self, key: K) -> &[T] {
        let key = key.into();
        &self.items[self.starts[key]..self.starts[key + 1]]
    }
}
