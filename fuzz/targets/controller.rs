#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cellwright_fuzz::controller(bytes);
});
