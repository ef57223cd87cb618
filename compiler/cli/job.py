"""Run the command line as a job of `auditing.jobs`, which ends when its standard input closes."""

import os
import signal
import sys
import threading

from .main import main


def _end_with_input() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    # Block signals in the new thread, so that the main thread can delay them while it writes.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    threading.Thread(target=_end_with_input, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_SETMASK, before)
    sys.exit(main(suggest=False))
