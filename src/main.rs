fn main() -> std::process::ExitCode {
    jstep::main()
}
