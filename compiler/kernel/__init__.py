"""Decide from the user's own files whether a set of plans is a solution. Read it in this order:

    task                  states, conditions and actions
    pddl, sas             what the files mean, as such a task
    hints                 the certificate, whose hints are all checked before use
    invariants            atoms that never change, and pairs that never hold together
    core                  the part of the task that `--relevant-only` asks about
    stubborn              one order of independent actions, where the relation ignores order
    landmarks, explicit   which steps lie on plans within the bound, state by state
    diagrams, symbolic    the same, with BDDs
    walk                  follow those steps, and compare with the listed plans
    verdict               the steps above, and the other conditions of a solution

Three more modules count the plans in the region, for `topq count`:

    counts                state by state
    symbolic_counts       with BDDs
    tally                 the steps from the files to the numbers

Of the rest of topq, it uses only the readers and their data types. docs/formats.md has the
argument for its soundness.
"""
