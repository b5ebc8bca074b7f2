//! Tests of first_pictures.
