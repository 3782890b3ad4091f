//! Finding the part's frame in the measuring machine's.

use super::construct::Known;
use super::fit::{self, Contact, toward};
use super::model::{Element, Kind, Method, Operation, Plan, key};
use crate::{Diagnostic, SourceLine};
use steelkern_kernel::{Frame, Vector3};

/// The weights of a plane, a line and a point: each gives way to the one before.
const RANKS: [f64; 3] = [1e6, 1e3, 1.0];

/// How far along a plane or a line, in mm, its direction is turned into a further point.
const ARM: f64 = 100.0;

/// A nominal plan with its constructions evaluated, and a measured one.
pub(super) struct Comparison<'a> {
    pub plan: &'a Plan,
    pub nominal: &'a [Element],
    pub measured: &'a Plan,
}

/// Both sides by name, the measured one roughly aligned.
struct Sides {
    nominal: Known,
    measured: Known,
}

impl Comparison<'_> {
    /// The measured elements after `motion`, with the constructions made from them.
    pub fn moved(&self, motion: &Frame) -> Known {
        let mut known: Known = self
            .measured
            .elements
            .iter()
            .map(|element| (key(&element.name), element.placed(motion)))
            .collect();
        for nominal in self.nominal {
            let name = key(&nominal.name);
            if let Some(element) = known.get_mut(&name) {
                // Machines differ in which way a vector points, and a point measures no direction.
                let is_point = matches!(nominal.kind, Kind::Point | Kind::EdgePoint);
                element.vector =
                    if is_point { nominal.vector } else { toward(element.vector, nominal.vector) };
            }
            if nominal.construction.is_some() {
                known.extend(nominal.constructed(&known).ok().map(|element| (name, element)));
            } else if nominal.layer < 0 {
                known.entry(name).or_insert_with(|| nominal.clone());
            }
        }
        known
    }

    /// The method used, and the motion from the machine's frame to the part's.
    pub fn align(
        &self,
        asked: Option<Method>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<(Method, Frame), Diagnostic> {
        let nowhere = SourceLine::default();
        let unaligned =
            || Diagnostic::error(nowhere, "the measured features are too unlike the part's to be aligned");
        let as_measured: Known =
            self.measured.elements.iter().map(|one| (key(&one.name), one.clone())).collect();
        let probed = self.nominal.iter().filter(|one| one.has_place() && one.construction.is_none());
        let common: Vec<[&Element; 2]> =
            probed.filter_map(|one| Some([one, as_measured.get(&key(&one.name))?])).collect();
        if common.is_empty() {
            return Err(Diagnostic::error(nowhere, "none of the part's features is in this table")
                .with_help(
                    "features are matched by name; measure from the table that `convert --to caq` writes",
                ));
        }
        let pairs: Vec<_> = common.iter().map(|pair| pair.map(|one| (one.origin, one.vector))).collect();
        if fit::is_mirrored(&pairs) {
            return Err(Diagnostic::error(nowhere, "the measured features are a mirror image of the part's")
                .with_help("the part is of the other hand, or the machine's axes are left-handed"));
        }
        let rough = fit::rough_motion(pairs).ok_or_else(unaligned)?;
        let sides = self.sides(&rough);

        let mut method =
            asked.or(self.plan.alignments.first().map(|first| first.method)).unwrap_or(Method::BestFit);
        let all = || common.iter().map(|pair| (pair[0].name.clone(), None)).collect();
        let references = match self.references(method) {
            Some(references) => references,
            None if method == Method::BestFit => all(),
            None => {
                return Err(Diagnostic::error(nowhere, "the nominal table has no datums for this alignment")
                    .with_help("align by best fit"));
            }
        };
        let contacts = sides.contacts(method, &references).or_else(|name| {
            let cause = format!("the datum {name} is not in both tables, so the part is aligned by best fit");
            notes.push(Diagnostic::warning(nowhere, cause));
            method = Method::BestFit;
            sides.contacts(method, &all())
        });
        let mut contacts = contacts.map_err(|_| unaligned())?;
        if method == Method::BestFit {
            fit::discount_strays(&mut contacts);
        }
        let (fine, freedoms) = fit::settle(&contacts).ok_or_else(unaligned)?;
        if freedoms > 0 {
            let cause = format!(
                "the alignment leaves {freedoms} of 6 freedoms open; the features' origins decide there"
            );
            notes.push(Diagnostic::note(nowhere, cause));
        }
        Ok((method, fine.place(&rough)))
    }

    /// A target stands for its element or, if it has none, is a point of its own.
    fn sides(&self, rough: &Frame) -> Sides {
        let mut nominal: Known = self.nominal.iter().map(|one| (key(&one.name), one.clone())).collect();
        let mut measured = self.moved(rough);
        let point = |name: &str, at| Element::new(Kind::Point, name, at, Vector3::zeros());
        for target in &self.plan.targets {
            let (name, element) = (key(&target.name), key(&target.element));
            if let Some(found) = measured.get(&element).cloned() {
                measured.entry(name.clone()).or_insert(found);
            }
            let stated = nominal.get(&element).cloned().unwrap_or_else(|| point(&target.name, target.at));
            nominal.entry(name).or_insert(stated);
        }
        for target in self.measured.targets.iter().filter(|target| target.element.is_empty()) {
            measured.entry(key(&target.name)).or_insert_with(|| point(&target.name, rough.point(target.at)));
        }
        Sides { nominal, measured }
    }

    /// Those of the plan's alignment by `method`; else its datum targets, if the method can use them.
    fn references(&self, method: Method) -> Option<Vec<(String, Option<usize>)>> {
        let stated =
            self.plan.alignments.iter().find(|one| one.method == method && !one.references.is_empty());
        if let Some(alignment) = stated {
            return Some(alignment.references.clone());
        }
        let count = if method == Method::ThreeTwoOne { 6 } else { usize::MAX };
        let targets = self.plan.targets.iter().take(count).map(|target| {
            let axis = ['X', 'Y', 'Z'].iter().position(|&letter| key(&target.name).starts_with(letter));
            (target.name.clone(), axis.filter(|_| method == Method::Rps || target.element.is_empty()))
        });
        (method != Method::BestFit && self.plan.targets.len() >= 6).then(|| targets.collect())
    }
}

impl Sides {
    /// What the references demand, or the name of one that is missing.
    fn contacts(
        &self,
        method: Method,
        references: &[(String, Option<usize>)],
    ) -> Result<Vec<Contact>, String> {
        let is_ranked = method == Method::ThreeTwoOne && references.len() <= RANKS.len();
        let mut contacts = Vec::new();
        for (rank, (name, axis)) in references.iter().enumerate() {
            let ([nominal, measured], first) = (self.pair(name)?, contacts.len());
            let contact =
                |normal| Contact { nominal: nominal.origin, measured: measured.origin, normal, weight: 1.0 };
            match (axis, self.probed_points(nominal)) {
                (Some(axis @ 0..3), _) => contacts.push(contact(Vector3::ith(*axis, 1.0))),
                (_, Some(points)) => {
                    for name in points {
                        contacts.extend(at_origin(self.pair(name)?));
                    }
                }
                _ => {
                    contacts.extend(at_origin([nominal, measured]));
                    if is_ranked && rank < 2 {
                        contacts.extend(for_direction(
                            [nominal, measured],
                            nominal.kind != Kind::Plane && rank == 0,
                        ));
                    }
                }
            }
            if is_ranked {
                contacts[first..].iter_mut().for_each(|contact| contact.weight = RANKS[rank]);
            }
        }
        // Six contacts can all be met, and unequal weights would only cost digits.
        if contacts.len() <= 6 {
            contacts.iter_mut().for_each(|contact| contact.weight = 1.0);
        }
        Ok(contacts)
    }

    fn pair(&self, name: &str) -> Result<[&Element; 2], String> {
        let pair = self.nominal.get(&key(name)).zip(self.measured.get(&key(name)));
        pair.map(Into::into).ok_or_else(|| name.to_owned())
    }

    /// The surface points that a plane or a line is constructed from. Each counts along its own normal,
    /// which stays right on faces that are round or not square to each other.
    fn probed_points<'a>(&self, element: &'a Element) -> Option<&'a [String]> {
        let construction = element.construction.as_ref()?;
        let is_probed = |name: &String| self.nominal.get(&key(name)).is_some_and(Element::is_surface);
        (matches!(construction.operation, Operation::Plane | Operation::Line)
            && construction.inputs.iter().all(is_probed))
        .then_some(&construction.inputs)
    }
}

/// The contacts that keep an element's origin in place, in the directions in which that means something.
fn at_origin([nominal, measured]: [&Element; 2]) -> Vec<Contact> {
    let normals = match nominal.kind {
        _ if nominal.is_surface() => vec![nominal.vector],
        Kind::Line if nominal.vector != Vector3::zeros() => {
            let frame = Frame::about(nominal.origin, nominal.vector);
            vec![frame.x, frame.y]
        }
        _ => vec![Vector3::x(), Vector3::y(), Vector3::z()],
    };
    let contact =
        |normal| Contact { nominal: nominal.origin, measured: measured.origin, normal, weight: 1.0 };
    normals.into_iter().map(contact).collect()
}

/// The contacts that keep a plane or a line from tilting; any element's, if it is `primary`.
fn for_direction([nominal, measured]: [&Element; 2], primary: bool) -> Vec<Contact> {
    let has_vectors = nominal.vector != Vector3::zeros() && measured.vector != Vector3::zeros();
    if !has_vectors || !(primary || matches!(nominal.kind, Kind::Plane | Kind::Line)) {
        return Vec::new();
    }
    let (frame, normal) = (Frame::about(nominal.origin, nominal.vector), measured.vector);
    let contact = |across: Vector3| {
        let (steps, normal) = match nominal.kind {
            Kind::Plane => ([across, across - normal * across.dot(&normal)], frame.z),
            _ => ([frame.z, measured.vector], across),
        };
        let (nominal, measured) = (nominal.origin + steps[0] * ARM, measured.origin + steps[1] * ARM);
        Contact { nominal, measured, normal, weight: 1.0 }
    };
    [frame.x, -frame.x, frame.y, -frame.y].map(contact).to_vec()
}
