fn main() -> std::process::ExitCode {
    wohler::main()
}
