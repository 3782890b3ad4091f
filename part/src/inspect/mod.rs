//! What is to be measured on a part.

mod names;

pub use names::{FaceName, face_names};
