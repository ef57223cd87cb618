"""The lifted form: the exact task in the user's own schemas, with the plans as facts.

`plans` replays the listed plans, and `monitors` says what each relation adds to the task.
`original` restates the user's task, `files` puts both together, and `wrapping` breaks the lines.
Nothing is grounded.
"""
