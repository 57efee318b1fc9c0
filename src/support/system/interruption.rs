//! Undoes unfinished work when a signal ends the process.
//!
//! A handler may take no lock and allocate nothing. So each clean-up is prepared beforehand, and is kept in a
//! list that only ever grows.

use std::path::PathBuf;
use std::ptr;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

/// Until this is dropped, an interruption does a clean-up.
pub struct OnInterruption(&'static Cleanup);

struct Cleanup {
    /// This makes only the system calls that a signal handler may.
    run: Box<dyn Fn() + Sync>,
    when: When,
    is_due: AtomicBool,
    earlier: AtomicPtr<Cleanup>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Ended,
    EndedOrSuspended,
}

static NEWEST: AtomicPtr<Cleanup> = AtomicPtr::new(ptr::null_mut());

impl OnInterruption {
    pub fn remove_file(path: PathBuf) -> OnInterruption {
        #[cfg(unix)]
        {
            let path = std::ffi::CString::new(path.into_os_string().into_encoded_bytes()).unwrap_or_default();
            OnInterruption::new(When::Ended, move || _ = rustix::fs::unlink(path.as_c_str()))
        }
        #[cfg(windows)]
        OnInterruption::new(When::Ended, move || _ = std::fs::remove_file(&path))
    }

    /// Gives standard output, which must be a terminal, these settings again. Any input that waits is dropped.
    #[cfg(unix)]
    pub fn restore_terminal(settings: rustix::termios::Termios) -> OnInterruption {
        use rustix::termios::{OptionalActions, tcsetattr};

        OnInterruption::new(When::Ended, move || {
            _ = tcsetattr(rustix::stdio::stdout(), OptionalActions::Flush, &settings)
        })
    }

    /// Writes these bytes to standard output, which must be a terminal. Ctrl-Z does so too.
    pub fn write_to_terminal(bytes: Vec<u8>) -> OnInterruption {
        #[cfg(unix)]
        take_over(libc::SIGTSTP, on_suspension);
        OnInterruption::new(When::EndedOrSuspended, move || write_unless_stuck(&bytes))
    }

    fn new(when: When, run: impl Fn() + Sync + 'static) -> OnInterruption {
        static HANDLERS: Once = Once::new();

        let cleanup =
            Cleanup { run: Box::new(run), when, is_due: true.into(), earlier: AtomicPtr::default() };
        let cleanup: &'static Cleanup = Box::leak(Box::new(cleanup));
        let _ = NEWEST.fetch_update(Ordering::Release, Ordering::Acquire, |newest| {
            cleanup.earlier.store(newest, Ordering::Relaxed);
            Some(ptr::from_ref(cleanup).cast_mut())
        });
        HANDLERS.call_once(install_handlers);
        OnInterruption(cleanup)
    }
}

impl Drop for OnInterruption {
    fn drop(&mut self) {
        self.0.is_due.store(false, Ordering::Release);
    }
}

/// Does every clean-up that is due. This is for code that is about to end the process at once, even in a handler.
pub fn clean_up() {
    run_each_due(When::EndedOrSuspended);
    run_each_due(When::Ended);
}

fn run_each_due(when: When) {
    let mut next = NEWEST.load(Ordering::Acquire);
    // SAFETY: each pointer in the list is null, or is to a clean-up that is never freed.
    while let Some(cleanup) = unsafe { next.as_ref() } {
        if cleanup.when == when && cleanup.is_due.load(Ordering::Acquire) {
            (cleanup.run)();
        }
        next = cleanup.earlier.load(Ordering::Relaxed);
    }
}

#[cfg(unix)]
fn install_handlers() {
    use libc::{SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

    extern "C" fn on_signal(signal: libc::c_int) {
        clean_up();
        // SAFETY: a handler may call both. The process then dies of the signal, as its parent expects.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }

    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGABRT, SIGALRM, SIGXCPU, SIGXFSZ] {
        take_over(signal, on_signal);
    }
}

#[cfg(unix)]
extern "C" fn on_suspension(_signal: libc::c_int) {
    run_each_due(When::EndedOrSuspended);
    // SAFETY: a handler may call this.
    unsafe { libc::raise(libc::SIGSTOP) };
}

/// A terminal that takes no output must not keep the process from ending.
#[cfg(unix)]
fn write_unless_stuck(bytes: &[u8]) {
    const PATIENCE_IN_MILLISECONDS: libc::c_int = 1000;

    let mut output = libc::pollfd { fd: libc::STDOUT_FILENO, events: libc::POLLOUT, revents: 0 };
    // SAFETY: the pointer is to one `pollfd`, as the count says.
    if unsafe { libc::poll(&mut output, 1, PATIENCE_IN_MILLISECONDS) } > 0 {
        let _ = rustix::io::write(rustix::stdio::stdout(), bytes);
    }
}

#[cfg(windows)]
fn write_unless_stuck(bytes: &[u8]) {
    use std::io::Write;

    let mut output = std::io::stdout();
    let _ = output.write_all(bytes).and_then(|()| output.flush());
}

/// A signal that is ignored, as under nohup, or that a program which embeds us handles, is left so.
#[cfg(unix)]
fn take_over(signal: libc::c_int, handler: extern "C" fn(libc::c_int)) {
    // SAFETY: zeros are a valid `sigaction`, and the handler has the signature that `signal` asks for.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current);
        if current.sa_sigaction == libc::SIG_DFL {
            libc::signal(signal, handler as *const () as usize);
        }
    }
}

#[cfg(windows)]
fn install_handlers() {
    extern "system" fn on_event(_event: u32) -> windows_sys::core::BOOL {
        clean_up();
        // The event is not handled, so the system goes on to end the process.
        0
    }

    // SAFETY: the handler has the signature that the call asks for, and lasts as long as the process.
    unsafe { windows_sys::Win32::System::Console::SetConsoleCtrlHandler(Some(on_event), 1) };
}
