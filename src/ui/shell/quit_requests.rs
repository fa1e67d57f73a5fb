//! Makes the system's requests to quit close the window, which asks about unsaved work first.
//!
//! On macOS, Cmd+Q, the Dock and logging out send `terminate:`. winit's delegate does not answer
//! `applicationShouldTerminate:`, so the process would end there and then. Other systems ask the window to close.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::{App, Entity, First, MessageWriter, Single, With};
use bevy::window::{PrimaryWindow, WindowCloseRequested};

/// The system's callback has no way to the world.
static IS_ASKED: AtomicBool = AtomicBool::new(false);

/// Goes after Bevy's plugins, which make the delegate.
pub(super) fn plugin(app: &mut App) {
    #[cfg(target_os = "macos")]
    if let Some(proxy) = app.world().get_resource::<bevy::winit::EventLoopProxyWrapper>() {
        macos::answer_requests((**proxy).clone());
    }
    app.add_systems(First, pass_on);
}

fn pass_on(window: Single<Entity, With<PrimaryWindow>>, mut requests: MessageWriter<WindowCloseRequested>) {
    if IS_ASKED.swap(false, Ordering::Relaxed) {
        requests.write(WindowCloseRequested { window: *window });
    }
}

#[cfg(target_os = "macos")]
mod macos {
    use std::sync::OnceLock;
    use std::sync::atomic::Ordering;

    use bevy::winit::{EventLoopProxy, WinitUserEvent};
    use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};

    type ShouldTerminate = extern "C-unwind" fn(*mut AnyObject, Sel, *mut AnyObject) -> usize;

    /// `NSTerminateCancel`.
    const NOT_YET: usize = 0;

    static EVENT_LOOP: OnceLock<EventLoopProxy<WinitUserEvent>> = OnceLock::new();

    extern "C-unwind" fn should_terminate(_delegate: *mut AnyObject, _: Sel, _sender: *mut AnyObject) -> usize {
        super::IS_ASKED.store(true, Ordering::Relaxed);
        _ = EVENT_LOOP.get().map(|event_loop| event_loop.send_event(WinitUserEvent::WakeUp));
        NOT_YET
    }

    /// winit panics if its delegate is replaced, so the method is added to the delegate's class.
    pub(super) fn answer_requests(event_loop: EventLoopProxy<WinitUserEvent>) {
        let Some(delegate) = AnyClass::get(c"WinitApplicationDelegate") else { return };
        _ = EVENT_LOOP.set(event_loop);
        // SAFETY: the class is registered, and the function has the signature that AppKit declares for this selector
        // and that the encoding spells: an NSUInteger, from the receiver, the selector and one object.
        #[expect(unsafe_code)]
        unsafe {
            let method = std::mem::transmute::<ShouldTerminate, Imp>(should_terminate);
            let (class, name) = (std::ptr::from_ref(delegate).cast_mut(), objc2::sel!(applicationShouldTerminate:));
            objc2::ffi::class_addMethod(class, name, method, c"Q@:@".as_ptr());
        }
    }
}

#[cfg(test)]
mod tests {
    use bevy::prelude::Messages;

    use super::*;

    #[test]
    fn a_request_to_quit_becomes_one_request_to_close_the_window() {
        let mut app = App::new();
        app.add_message::<WindowCloseRequested>().add_plugins(plugin);
        let window = app.world_mut().spawn(PrimaryWindow).id();
        let mut requests_after_a_frame = || {
            app.update();
            app.world_mut().resource_mut::<Messages<WindowCloseRequested>>().drain().collect::<Vec<_>>()
        };
        IS_ASKED.store(true, Ordering::Relaxed);
        assert_eq!(requests_after_a_frame(), [WindowCloseRequested { window }]);
        assert_eq!(requests_after_a_frame(), []);
    }
}
