//! A name for every face, which STEP and the feature table share.

use crate::{Built, Feature, Hole, Part, View};
use std::collections::BTreeMap;
use std::fmt;
use steelkern_brep::{Face, FaceId, Solid};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Surface, Vector3};

/// The name of a face, such as `HOLE_V3`, `HOLE_V3_FLOOR` or `OUTLINE_O1_4`.
///
/// It depends only on the feature that made the face, on its place among its kind in its view, and
/// on the surfaces that it leaves. All the sides of a hole or a slot have one name, and so have
/// the pieces of one surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceName {
    pub(super) feature: Feature,
    /// Its feature's view and number there, so that a change to one wall renames nothing on another.
    drawn: Option<(View, u32)>,
    pub(super) piece: FaceRole,
}

/// Which of a feature's faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum FaceRole {
    Whole,
    Floor,
    Numbered(u32),
}

impl fmt::Display for FaceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (word, place) = match self.feature {
            Feature::Mitre(place) => ("MITRE", Some(place)),
            Feature::Outline(place) => ("OUTLINE", Some(place)),
            Feature::Cutout(place) => ("CUTOUT", Some(place)),
            Feature::Hole(place) => ("HOLE", Some(place)),
            Feature::SawCut(place) => ("SAW", Some(place)),
            Feature::Bend(place) => ("BEND", Some(place)),
            Feature::FlameCut(place) => ("FLAME", Some(place)),
            Feature::Wire(place) => ("EDGE", Some(place)),
            Feature::Level(place) => ("LEVEL", Some(place)),
            Feature::Recess(place) => ("RECESS", Some(place)),
            Feature::WireCut(place) => ("WIRECUT", Some(place)),
            Feature::Face(place) => ("FACE", Some(place)),
            Feature::Stock => ("STOCK", None),
        };
        f.write_str(word)?;
        let mut numbered = |prefix: &str, number: usize| {
            f.write_str(prefix).and_then(|()| f.write_str(itoa::Buffer::new().format(number)))
        };
        match (self.drawn.map(|(view, number)| (view, number as usize)), place) {
            (Some((View::Front, number)), _) => numbered("_V", number),
            (Some((View::Top, number)), _) => numbered("_O", number),
            (Some((View::Bottom, number)), _) => numbered("_U", number),
            (Some((View::Rear, number)), _) => numbered("_H", number),
            (Some((View::Plane(plane), number)), _) => {
                numbered("_E", plane.saturating_add(1)).and_then(|()| numbered("_", number))
            }
            (None, Some(place)) => numbered("", place + 1),
            (None, None) => Ok(()),
        }?;
        match self.piece {
            FaceRole::Whole => Ok(()),
            FaceRole::Numbered(number) => numbered("_", number as usize),
            FaceRole::Floor => f.write_str("_FLOOR"),
        }
    }
}

/// The name of each face of the solid that was built from `part`, in the order of its faces.
pub fn face_names(part: &Part, built: &Built) -> Vec<FaceName> {
    let solid = &built.solid;
    let (mut names, mut numbered) =
        (Vec::with_capacity(solid.faces().len()), Vec::with_capacity(solid.faces().len()));
    let holes = numbered_by_view(part.holes.iter().map(|hole| hole.view));
    let [outlines, cutouts] =
        [&part.outlines, &part.cutouts].map(|contours| numbered_by_view(contours.iter().map(|one| one.view)));
    for id in solid.face_ids() {
        let (feature, mut piece) = (Feature::of(solid[id].source), FaceRole::Whole);
        match feature {
            Feature::Hole(i) if part.holes.get(i).is_some_and(|hole| is_floor(hole, built, id)) => {
                piece = FaceRole::Floor;
            }
            Feature::Hole(_) | Feature::Face(_) => {}
            _ => numbered.push((feature, signature(solid, &solid[id]), id.index())),
        }
        let drawn = match feature {
            Feature::Hole(i) => holes.get(i),
            Feature::Outline(i) => outlines.get(i),
            Feature::Cutout(i) => cutouts.get(i),
            _ => None,
        };
        names.push(FaceName { feature, drawn: drawn.copied(), piece });
    }
    numbered.sort_unstable();
    for of_feature in numbered.chunk_by(|a, b| a.0 == b.0) {
        for (number, of_surface) in (1..).zip(of_feature.chunk_by(|a, b| a.1 == b.1)) {
            for &(feature, _, face) in of_surface {
                if number > 1 || !matches!(feature, Feature::Mitre(_) | Feature::SawCut(_)) {
                    names[face].piece = FaceRole::Numbered(number);
                }
            }
        }
    }
    names
}

fn numbered_by_view(views: impl Iterator<Item = View>) -> Vec<(View, u32)> {
    let mut counts = BTreeMap::new();
    views.map(|view| (view, *counts.entry(view).and_modify(|count| *count += 1).or_insert(1))).collect()
}

/// A hole that runs into a flange leaves other flats across its axis too.
fn is_floor(hole: &Hole, built: &Built, face: FaceId) -> bool {
    let surface = built.solid.surface(face);
    if hole.depth == 0.0 || !matches!(surface, Surface::Plane(_)) {
        return false;
    }
    built.place(hole.view, &[hole.at]).into_iter().flatten().any(|mouth| {
        let bottom = mouth.origin - mouth.z * hole.depth;
        surface.touches(bottom, MAX_GAP) && (built.solid.normal(face, bottom) - mouth.z).norm() < MAX_GAP
    })
}

/// Orders surfaces by where they are, and not by the order in which a boolean met them.
fn signature(solid: &Solid, face: &Face) -> [i64; 8] {
    /// A direction counts as the point this far along it, in mm.
    const ARM: f64 = 1e4;
    let steps = |length: f64| (length / MAX_GAP + 0.5_f64.copysign(length)) as i64;
    let pack = |kind: i64, direction: Vector3, place: Vector3, size: f64| {
        let ([i, j, k], [x, y, z]): ([f64; 3], [f64; 3]) = ((direction * ARM).into(), place.into());
        [kind, steps(i), steps(j), steps(k), steps(x), steps(y), steps(z), steps(size)]
    };
    let sign = if face.reversed { -1.0 } else { 1.0 };
    match &solid[face.surface] {
        Surface::Plane(frame) => {
            pack(0, frame.z * sign, Vector3::zeros(), frame.z.dot(&frame.origin.coords) * sign)
        }
        Surface::Cylinder { frame, radius } => {
            let foot = frame.origin.coords - frame.z * frame.z.dot(&frame.origin.coords);
            pack(1, frame.z, foot, radius * sign).max(pack(1, -frame.z, foot, radius * sign))
        }
        cone @ Surface::Cone { frame, slope, .. } => {
            pack(2, frame.z, cone.apex().unwrap_or_default().coords, slope * sign)
        }
        Surface::Patch(patch) => {
            pack(3, Vector3::zeros(), patch.evaluate(lerp(patch.range(), 0.5), 0.0).0.coords, 0.0)
        }
    }
}
