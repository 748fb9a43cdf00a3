//! The library, commands and files that each release promised. Only ever add to this.

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($([$($type:ty),+]: [$($bound:tt)+];)+) => {$({
        fn has<T: $($bound)+>() {}
        $(has::<$type>();)+
    })+};
}

mod commands;
mod families;
mod files;
mod library;
mod promises;
mod solving;
