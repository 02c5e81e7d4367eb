//! One step of Newton's method for the position of one vertex.

use kurbo::Vec2;

/// The forces on a vertex, and the symmetric matrix by which they fall off as it moves.
#[derive(Default)]
pub(super) struct Forces {
    total: Vec2,
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Forces {
    /// Adds a spring that would move the vertex by `offset`.
    pub fn pull(&mut self, offset: Vec2, stiffness: f64) {
        self.total += stiffness * offset;
        self.xx += stiffness;
        self.yy += stiffness;
    }

    /// Adds the energy `strength`/g, for a positive gap g with the given gradient.
    pub fn repel(&mut self, gap: f64, gradient: Vec2, strength: f64) {
        let force = strength / (gap * gap);
        self.push(gradient, force, 2.0 * force / gap);
    }

    /// Adds a force along `direction`, which does not resist a move across it.
    pub fn push(&mut self, direction: Vec2, force: f64, stiffness: f64) {
        self.total += force * direction;
        self.xx += stiffness * direction.x * direction.x;
        self.xy += stiffness * direction.x * direction.y;
        self.yy += stiffness * direction.y * direction.y;
    }

    /// The move that balances the forces.
    pub fn step(&self) -> Vec2 {
        let Self { total, xx, xy, yy } = *self;
        let step = Vec2::new(yy * total.x - xy * total.y, xx * total.y - xy * total.x)
            / (xx * yy - xy * xy);
        if step.is_finite() { step } else { Vec2::ZERO }
    }
}
