//! Bodies that are not described as stock and the cuts of a steel shop.

use super::{Part, Stock};
use crate::edm::Program;
use crate::wireframe::{Wire, Wireframe};
use steelkern_kernel::Bounds;

/// A body that its file describes whole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum FreeForm {
    /// By its edges.
    Wireframe(Wireframe),
    /// By the wire cuts that make it.
    WireEdm(Box<Program>),
}

impl From<FreeForm> for Part {
    /// A part whose stock is a plate as large as the body's box.
    fn from(body: FreeForm) -> Self {
        let (name, bounds) = match &body {
            FreeForm::Wireframe(wireframe) => {
                let mut bounds =
                    wireframe.wires.iter().map(Wire::bounds).fold(Bounds::EMPTY, |all, one| all.union(&one));
                if let [low, .., high] = wireframe.levels()[..] {
                    (bounds.min.z, bounds.max.z) = (low, high);
                }
                ("wireframe", bounds)
            }
            FreeForm::WireEdm(program) => ("wire EDM", program.bounds()),
        };
        let size = bounds.size().map(|extent| extent.max(0.0));
        let [x, y, z] = [size.x, size.y, size.z].map(crate::planar::short);
        let mut part =
            Self::new(Stock { name: format!("{name} {x}x{y}x{z}"), ..Stock::plate(size.x, size.y, size.z) });
        part.identity.quantity = 1;
        if let FreeForm::WireEdm(program) = &body {
            part.identity.position.clone_from(&program.workpiece);
            part.identity.order.clone_from(&program.name);
            part.identity.material.clone_from(&program.material.name);
            part.stock.line = program.line;
        }
        part.free_form = Some(body);
        part
    }
}
