//! A field that has its default is left out of a file, which keeps files short to read and edit.

/// For `skip_serializing_if`.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
