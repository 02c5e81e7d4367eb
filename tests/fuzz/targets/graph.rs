//! The solver's readers of graphs, demands and other programs' answers. No input may make one panic, and
//! whatever they accept must be written and read back unchanged.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    planar_edp::read_anything(data);
});
