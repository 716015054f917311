//! The `rbsub` command.

#[global_allocator]
static ALLOCATOR: rbsub::CommandAllocator = rbsub::CommandAllocator;

fn main() {
    rbsub::run_command_line()
}
