fn main() {
    #[cfg(target_arch = "wasm32")]
    ddals::web::run_decoder();
}
