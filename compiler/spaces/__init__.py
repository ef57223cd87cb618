"""Find the space of the plans within a bound, and count and sample them.

Nothing here is trusted. These modules seek the hints that make the kernel fast, and the kernel
checks each hint before it uses it.

    knowledge        the compiler's findings, in the kernel's names
    mutexes, cuts    the finders of hints
    finder           writes the hints as a certificate
    certifying       races the kinds of hint to a verdict
    counting         races them to a count, with `worker` and `searches`
    sampling         draws plans by their numbers
"""
