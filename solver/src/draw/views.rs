//! The layers that a picture can have, and the views that choose among them.

use clap::ValueEnum;

/// A layer. They are painted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Layer {
    Laminar,
    OddCuts,
    Bottlenecks,
    Supply,
    Load,
    Full,
    Demands,
    Unrouted,
    Routes,
    Walls,
    Cuts,
    Arrows,
    Multicut,
    FullVertices,
    Vertices,
    Names,
    Capacities,
    Faults,
}

/// The layers that answer one question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum View {
    /// Where the paths run
    Routes,
    /// How full the edges are
    Load,
    /// What was left out, and the cuts to blame
    LeftOut,
    /// What the certificate's bound rests on
    Proof,
}

impl View {
    /// Whether it shows a layer, in a picture that has a routing or does not.
    pub(super) fn holds(self, layer: Layer, has_routing: bool) -> bool {
        match layer {
            Layer::Supply | Layer::Arrows | Layer::Vertices | Layer::Names | Layer::Faults => true,
            Layer::Routes => self == Self::Routes,
            Layer::Load | Layer::Full => self == Self::Load,
            Layer::Capacities => self == Self::Load || !has_routing,
            Layer::Unrouted | Layer::Walls | Layer::Cuts => self == Self::LeftOut,
            Layer::Laminar | Layer::OddCuts | Layer::Bottlenecks => self == Self::Proof,
            Layer::Demands => !has_routing && self != Self::Proof,
            Layer::Multicut => matches!(self, Self::Routes | Self::Proof),
            Layer::FullVertices => matches!(self, Self::Routes | Self::Load),
        }
    }

    /// What a page calls it.
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Routes => "Routes",
            Self::Load => "Load",
            Self::LeftOut => "Left out",
            Self::Proof => "Proof",
        }
    }
}

/// What the command line calls a layer or a view.
pub(super) fn name(choice: impl ValueEnum) -> String {
    let value = choice.to_possible_value().expect("none is skipped");
    value.get_name().to_owned()
}
