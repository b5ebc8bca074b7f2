//! Tests of new_views.
