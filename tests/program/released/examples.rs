//! The released examples compile unchanged: they are modules of this binary, and so see only the public API.

// Nothing calls their `main`, and no later lint or format may ask for a change in them.
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../../data/released/examples/embed.rs"]
mod embed;

#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../../data/released/examples/own_view.rs"]
mod own_view;

#[test]
fn the_compiled_examples_are_the_released_ones() {
    for (name, released) in [("embed.rs", 0x0486_a014), ("own_view.rs", 0x9797_7b54)] {
        let mut checksum = flate2::Crc::new();
        checksum.update(super::read(&format!("examples/{name}")).as_bytes());
        assert_eq!(checksum.sum(), released, "{name} was edited; restore it, and make the library compile it again");
    }
}
