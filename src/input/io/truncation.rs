//! Turns the signal for reading a mapped file that has been cut short into a message and status 2.

use std::ops::Range;
use std::sync::Once;
use std::sync::atomic::{AtomicPtr, Ordering};

use crate::support::system::interruption;

/// One mapped file, in a list that the signal handler can walk.
struct Mapping {
    addresses: Range<usize>,
    message: Vec<u8>,
    earlier: *const Mapping,
}

/// The list starts with the newest mapping, as an address may be mapped again. No mapping is ever
/// freed, since a handler can take no lock.
static MAPPINGS: AtomicPtr<Mapping> = AtomicPtr::new(std::ptr::null_mut());

/// From now on, a bus error inside `bytes` prints `message` and ends the process.
pub fn watch(bytes: &[u8], message: Vec<u8>) {
    static HANDLER: Once = Once::new();
    let addresses = bytes.as_ptr().addr()..bytes.as_ptr_range().end.addr();
    let mapping = Box::leak(Box::new(Mapping { addresses, message, earlier: std::ptr::null() }));
    let _ = MAPPINGS.fetch_update(Ordering::Release, Ordering::Acquire, |newest| {
        mapping.earlier = newest;
        Some(&raw mut *mapping)
    });
    // SAFETY: zeros are a valid `sigaction`, and the handler has the signature that SA_SIGINFO asks for.
    HANDLER.call_once(|| unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    });
}

extern "C" fn on_bus_error(signal: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    // SAFETY: the system gives a valid `info`; mappings are never freed or changed once they are
    // listed; and `write`, `_exit`, `signal` and `raise` may be called in a handler.
    unsafe {
        let address = (*info).si_addr().addr();
        let mut next = MAPPINGS.load(Ordering::Acquire).cast_const();
        while let Some(mapping) = next.as_ref() {
            if mapping.addresses.contains(&address) {
                libc::write(libc::STDERR_FILENO, mapping.message.as_ptr().cast(), mapping.message.len());
                interruption::clean_up();
                libc::_exit(2);
            }
            next = mapping.earlier;
        }
        // The error is none of ours, so it takes its usual course.
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
