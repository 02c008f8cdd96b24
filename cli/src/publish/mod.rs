//! `ticklab serve` and `ticklab pack`: a course as a site.

pub mod pack;
mod scorm;
pub mod serve;
mod site;
