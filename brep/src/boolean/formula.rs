//! The boolean expression, arranged so that only the bodies near a point are consulted.

use super::Node;
use crate::{BoxIndex, Locator, Solid};
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Bounds, Point3};

/// A body, prepared here or by the caller.
pub(super) enum Body<'a> {
    Own(Box<Locator<'a>>),
    Lent(&'a Locator<'a>),
}

impl<'a> Body<'a> {
    pub fn new(solid: &'a Solid) -> Self {
        Self::Own(Box::new(Locator::new(solid)))
    }

    /// Adds the leaves of an expression, in order.
    pub fn collect(node: &'a Node, bodies: &mut Vec<Self>) {
        let parts: &[Node] = match node {
            Node::Body { solid, .. } => return bodies.push(Self::new(solid)),
            Node::Prepared(locator) => return bodies.push(Self::Lent(locator)),
            Node::Union(parts) => parts,
            Node::Intersection(both) | Node::Difference(both) => &both[..],
        };
        parts.iter().for_each(|part| Self::collect(part, bodies));
    }
}

impl<'a> std::ops::Deref for Body<'a> {
    type Target = Locator<'a>;

    fn deref(&self) -> &Locator<'a> {
        match self {
            Self::Own(locator) => locator,
            Self::Lent(locator) => locator,
        }
    }
}

enum Operation {
    Body(usize),
    Union(Vec<Term>, BoxIndex),
    Intersection(Box<[Term; 2]>),
    Difference(Box<[Term; 2]>),
}

struct Term {
    /// Outside this the term is false.
    bounds: Bounds,
    operation: Operation,
}

/// What is known of a body from its place in the expression.
#[derive(Clone, Copy)]
pub(super) struct Role {
    /// Outside this the body makes no difference.
    pub scope: Bounds,
    pub is_limit: bool,
}

pub(super) struct Formula {
    root: Term,
    pub roles: Vec<Role>,
}

impl Formula {
    /// `bodies` stand for the leaves of `node`, in order. They may have been moved.
    pub fn compile(node: &Node, bodies: &[Body]) -> Self {
        let mut roles = Vec::with_capacity(bodies.len());
        let root = Term::new(node, bodies, &mut roles);
        root.narrow(&root.bounds, &mut roles);
        Self { root, roles }
    }

    /// Outside this there is no result.
    pub fn bounds(&self) -> Bounds {
        self.root.bounds
    }

    /// Whether the other bodies only take from the first.
    pub fn is_within_first_body(&self) -> bool {
        let mut term = &self.root;
        while let Operation::Intersection(both) | Operation::Difference(both) = &term.operation {
            term = &both[0];
        }
        matches!(term.operation, Operation::Body(_))
    }

    /// Which of some `places` at `point` are in the result, given which are `inside` each body. Each
    /// place is a bit.
    pub fn holds(&self, point: Point3, places: u64, inside: &mut impl FnMut(usize) -> u64) -> u64 {
        self.root.holds(point, places, inside)
    }
}

impl Term {
    fn new(node: &Node, bodies: &[Body], roles: &mut Vec<Role>) -> Self {
        let mut pair =
            |pair: &[Node; 2]| Box::new(pair.each_ref().map(|node| Self::new(node, bodies, roles)));
        match node {
            Node::Intersection(both) => {
                let both = pair(both);
                Self {
                    bounds: both[0].bounds.intersection(&both[1].bounds),
                    operation: Operation::Intersection(both),
                }
            }
            Node::Difference(both) => {
                let both = pair(both);
                Self { bounds: both[0].bounds, operation: Operation::Difference(both) }
            }
            Node::Union(parts) => {
                let parts: Vec<Self> = parts.iter().map(|node| Self::new(node, bodies, roles)).collect();
                let index = BoxIndex::new(parts.iter().map(|part| part.bounds).collect());
                let bounds = index.boxes().iter().fold(Bounds::EMPTY, |all, one| all.union(one));
                Self { bounds, operation: Operation::Union(parts, index) }
            }
            Node::Body { is_limit, .. } => Self::leaf(*is_limit, bodies, roles),
            Node::Prepared(_) => Self::leaf(false, bodies, roles),
        }
    }

    fn leaf(is_limit: bool, bodies: &[Body], roles: &mut Vec<Role>) -> Self {
        let bounds = bodies[roles.len()].bounds().inflated(MAX_GAP);
        roles.push(Role { scope: bounds, is_limit });
        Self { bounds, operation: Operation::Body(roles.len() - 1) }
    }

    fn narrow(&self, scope: &Bounds, roles: &mut [Role]) {
        let scope = scope.intersection(&self.bounds);
        let parts: &[Self] = match &self.operation {
            Operation::Body(body) => return roles[*body].scope = scope,
            Operation::Union(parts, _) => parts,
            Operation::Intersection(both) | Operation::Difference(both) => &both[..],
        };
        parts.iter().for_each(|part| part.narrow(&scope, roles));
    }

    #[inline(always)]
    fn holds(&self, point: Point3, places: u64, inside: &mut impl FnMut(usize) -> u64) -> u64 {
        if places != 0 && self.bounds.contains(point) {
            self.operation.holds(point, places, inside)
        } else {
            0
        }
    }
}

impl Operation {
    fn holds(&self, point: Point3, places: u64, inside: &mut impl FnMut(usize) -> u64) -> u64 {
        match self {
            Self::Body(body) => places & inside(*body),
            Self::Union(parts, index) => {
                let mut left = places;
                index.overlapping(&Bounds::at(point), |i| {
                    if left != 0 {
                        left ^= parts[i].operation.holds(point, left, inside);
                    }
                });
                places ^ left
            }
            Self::Intersection(both) => both[1].holds(point, both[0].holds(point, places, inside), inside),
            Self::Difference(both) => {
                let first = both[0].operation.holds(point, places, inside);
                first ^ both[1].holds(point, first, inside)
            }
        }
    }
}
