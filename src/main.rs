//! With glibc the program starts without Rust's runtime. That would read /proc on every look-up
//! to place a stack guard, and would hide a closed standard output behind /dev/null.

#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

fn run() -> u8 {
    idsgrep::run(std::env::args_os().skip(1))
}

#[cfg(not(all(target_os = "linux", target_env = "gnu", not(test))))]
fn main() -> std::process::ExitCode {
    run().into()
}

// SAFETY: with `no_main`, nothing else in the program is called `main`.
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[unsafe(no_mangle)]
extern "C" fn main() -> libc::c_int {
    // SAFETY: these calls take only constants, and no other thread or descriptor exists yet.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        for stream in 0..3 {
            // No file that is opened later may take a closed stream's place, and writing must still fail.
            if libc::fcntl(stream, libc::F_GETFD) < 0 {
                libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY);
            }
        }
    }
    run().into()
}
