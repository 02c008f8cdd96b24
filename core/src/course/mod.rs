//! The tasks of Ticklab's lessons: lamps, traffic lights, a car, a motor and a measuring station.
//!
//! A task is a plain function over its own state and an [`io::Io`], through which it reaches pins
//! and variables. It knows nothing of the executive that runs it. To add one of your own, see [`own`].

pub mod basic;
pub mod canopen;
pub mod compensation;
pub mod cruise;
pub mod entry;
pub mod handouts;
pub mod io;
pub mod lights;
pub mod lock;
pub mod motor;
pub mod own;
pub mod plant;
pub mod pwm;
pub mod referee;
pub mod registry;
pub mod sampler;
pub mod serial;
pub mod shared;
pub mod start_up;
pub mod station;
