//! The library's way to begin a solve with the routing in a file.

use super::error::ReadError;
use super::read;
use crate::model::instance::Instance;
use crate::solve::options::Options;

impl Options {
    /// Sets [`start`](Self::start) to the routing in a certificate for `instance`, or to as much of an answer as
    /// is feasible. Returns a line for each path of the answer that is not used in full.
    ///
    /// ```
    /// use planar_edp::{Instance, Options};
    ///
    /// let instance = Instance::from_edp(b"e a b\ne b c\nd a c\nd a b\n")?;
    /// let mut options = Options::default();
    /// let unused = options.start_from(&instance, b"a b c\na b\n")?;
    /// assert_eq!((options.start.len(), unused.len()), (1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn start_from(
        &mut self,
        instance: &Instance,
        file: &[u8],
    ) -> Result<Vec<String>, ReadError> {
        let start = read::start::routes(instance, file).map_err(ReadError::of("start"))?;
        self.start = start.routes;
        let unused = start.left_out.iter().map(|fault| fault.in_file("start"));
        Ok(unused.collect())
    }
}
