//! Which exception each error becomes. Their classes are in `errors.py`.

use graphmaps::Error;
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError};
use pyo3::{PyErr, import_exception};

import_exception!(graphmaps.errors, InputError);
import_exception!(graphmaps.errors, NodeError);
import_exception!(graphmaps.errors, GraphicsError);
import_exception!(graphmaps.errors, InternalError);

pub fn to_python(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        // With a number, Python picks the subclass, such as `FileNotFoundError`.
        Error::Io { path, cause, .. } => match cause.raw_os_error().filter(|_| cfg!(unix)) {
            Some(number) => {
                let cause = cause.to_string().replace(&format!(" (os error {number})"), "");
                PyOSError::new_err((number, cause, path.into_os_string()))
            }
            None => std::io::Error::new(cause.kind(), message).into(),
        },
        Error::NoSuchNode { .. } | Error::AmbiguousNode { .. } => NodeError::new_err(message),
        Error::Graphics(_) => GraphicsError::new_err(message),
        Error::Cancelled => PyKeyboardInterrupt::new_err(message),
        _ => InputError::new_err(message),
    }
}

pub fn of_panic(payload: &(dyn std::any::Any + Send)) -> PyErr {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    InternalError::new_err(format!("this is a bug in graphmaps: {}", text.unwrap_or("it has panicked")))
}
