"""The kernel: all that a certificate trusts, beside the readers and the data types.

It decides from the user's own files whether a set of plans is a solution, and how many plans a
solution has. A certificate holds only hints, and each is checked before it is used. So no code
outside can make the kernel confirm a false claim. This is its whole interface:

    main.main()                                             the command `topq-verify`
    directory.verify_certified(stored, budget, predicate)   the report on an output directory
    verdict.verify(statement, certificate, megabytes)       the faults of a set, if it has any
    tally.verify_count(statement, certificate, ...)         the numbers of a solution's plans

`spaces/` also borrows the kernel's searches to find hints, and to count without a certificate.
docs/formats.md has the argument for soundness. Read the modules in this order:

    task                      states, conditions and actions
    pddl, sas, names          what the files mean, as such a task
    hints                     the certificate
    invariants                atoms that never change, and pairs that never hold together
    core, complements         the part of the task that `--relevant-only` asks about
    statement                 what is claimed, and the steps above put together
    graph, explicit           the region: the states on plans within the bound, one by one
    landmarks                 lower bounds that prune this search
    variables, arrays         states as rows of arrays
    numbering, layers         the region, a whole layer at a time
    patterns, symmetries      what prunes that search
    transitions, diagrams     sets of states and of steps, as BDDs
    symbolic                  the region, with those
    stubborn                  one order of independent actions, where the relation ignores order
    relations                 what a path remembers, and which listed plans are redundant
    walk, verdict             follow the region's steps, and compare with the listed plans
    counts, symbolic_counts   count the plans through the region
    numbers, tally            the steps from the files to the numbers
    stored                    an output directory as a statement
    stored_set, stored_count  the same two questions, for such a directory
"""

VERIFY, VERIFY_COUNT = "kernel.verdict:verify", "kernel.tally:verify_count"
"""The names by which the two long computations are run, here or in a process of their own."""
