use crate::*;
use truck_meshalgo::prelude::{CalcVolume, MeshableShape, MeshedShape};

#[test]
fn truck_meshes_a_converted_solid_to_the_same_volume() {
    let drilled = cut(
        block([0.0; 3], [60.0, 40.0, 10.0]),
        [
            rod([20.0, 20.0, 0.0], Vector3::z(), 6.0, 10.0),
            frustum([20.0, 20.0, 6.0], Vector3::z(), [6.0, 10.0], 4.0),
        ],
    );
    let saw = block([-50.0, -50.0, 0.0], [50.0, 50.0, 80.0])
        .placed(&Frame::about(Point3::new(0.0, 0.0, 40.0), Vector3::new(0.6, 0.0, 0.8)));
    let mitred =
        cut(rod([0.0; 3], Vector3::z(), 10.0, 60.0), [saw, rod([0.0, -20.0, 15.0], Vector3::y(), 4.0, 40.0)]);
    for solid in [drilled, mitred] {
        let converted = truck_modeling::Solid::try_from(&solid).unwrap();
        let meshed = converted.triangulation(0.01).to_polygon().volume();
        approx::assert_relative_eq!(meshed, volume(&solid), max_relative = 5e-3);
    }
}
