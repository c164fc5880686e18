//! Fails to compile if a public item that was released disappears or changes.
#![allow(dead_code, clippy::type_complexity)]

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

macro_rules! fields {
    ($type:ty: $($name:ident: $field:ty),+) => {
        $(const _: fn($type) -> $field = |value| value.$name;)+
    };
}

/// The variants that hold no data. Without `..`, one more would break a user's `match`.
macro_rules! variants {
    ($type:ident: $($name:ident)+ ..) => {
        const _: &[$type] = &[$($type::$name),+];
    };
    ($type:ident: $($name:ident)+) => {
        const _: fn($type) = |($($type::$name)|+)| ();
    };
}

#[rustfmt::skip]
mod v0_1;
