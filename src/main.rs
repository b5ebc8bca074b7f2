fn main() -> std::process::ExitCode {
    canard::main()
}
