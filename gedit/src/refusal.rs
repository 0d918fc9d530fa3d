//! Why a request gets no answer.

use std::io;

/// An HTTP status, and a message for the user.
pub struct Refusal(pub u16, pub String);

impl Refusal {
    pub fn new(status: u16, message: impl ToString) -> Self {
        Self(status, message.to_string())
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::new(500, error)
    }
}
