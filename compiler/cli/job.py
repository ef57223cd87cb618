"""The command line as a job of `auditing.jobs`: it ends when its standard input does."""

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
    # The thread must take no signals, or the main thread could not hold them back while it writes.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    threading.Thread(target=_end_with_input, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_SETMASK, before)
    sys.exit(main(suggest=False))
