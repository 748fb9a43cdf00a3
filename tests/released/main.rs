//! The library that each release promised. Only ever add to this.

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($([$($type:ty),+]: [$($bound:tt)+];)+) => {$({
        fn has<T: $($bound)+>() {}
        $(has::<$type>();)+
    })+};
}

mod library;
mod solving;
