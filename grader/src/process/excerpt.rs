//! The start and the end of a stream of any length. Some runtimes name an error first, and others last.

/// The bytes kept at each end.
const KEPT: usize = 800;

#[derive(Default)]
pub struct Excerpt {
    head: Vec<u8>,
    tail: Vec<u8>,
    skipped: u64,
}

impl Excerpt {
    pub fn push(&mut self, bytes: &[u8]) {
        let (head, tail) = bytes.split_at(bytes.len().min(KEPT - self.head.len()));
        self.head.extend(head);
        self.tail.extend(tail);
        let excess = self.tail.len().saturating_sub(KEPT);
        self.tail.drain(..excess);
        self.skipped += excess as u64;
    }

    pub fn into_text(mut self) -> String {
        if self.skipped > 0 {
            self.head
                .extend(format!("\n[{} bytes left out]\n", self.skipped).bytes());
        }
        self.head.append(&mut self.tail);
        String::from_utf8_lossy(&self.head).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn excerpt(text: &str) -> String {
        let mut excerpt = Excerpt::default();
        text.as_bytes()
            .chunks(7)
            .for_each(|chunk| excerpt.push(chunk));
        excerpt.into_text()
    }

    #[test]
    fn only_the_middle_of_a_long_stream_is_dropped() {
        let (start, end) = ("a".repeat(KEPT), "z".repeat(KEPT));
        assert_eq!(excerpt(&format!("{start}{end}")), format!("{start}{end}"));
        assert_eq!(
            excerpt(&format!("{start}middle{end}")),
            format!("{start}\n[6 bytes left out]\n{end}")
        );
    }
}
