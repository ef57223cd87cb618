"""From a lifted task to a ground one over finite-domain variables."""
