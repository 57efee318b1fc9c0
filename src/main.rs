//! The program's entry.
//!
//! With glibc it starts without Rust's runtime. The runtime would read /proc on every look-up to
//! place a stack guard, and would hide a closed standard stream behind /dev/null.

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
    // A file that is opened later must not take a closed stream's place. So /dev/null takes it, but
    // opened the wrong way round, so that using the stream still fails.
    let stand_ins = [
        (libc::STDIN_FILENO, libc::O_WRONLY),
        (libc::STDOUT_FILENO, libc::O_RDONLY),
        (libc::STDERR_FILENO, libc::O_RDONLY),
    ];
    // SAFETY: these calls take only constants, and no other thread or descriptor exists yet.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        for (stream, access) in stand_ins {
            if libc::fcntl(stream, libc::F_GETFD) < 0 {
                libc::open(c"/dev/null".as_ptr(), access);
            }
        }
    }
    run().into()
}

/// The writer of zips links a compressor that wants this, and nothing else, from the system's libm. Loading that would
/// slow every start.
// SAFETY: this does what C's function of the same name does, so it may take that one's place.
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[unsafe(no_mangle)]
extern "C" fn log2(number: f64) -> f64 {
    libm::log2(number)
}
