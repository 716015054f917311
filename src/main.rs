//! The `rbsub` command.

fn main() {
    rbsub::run_command_line()
}
