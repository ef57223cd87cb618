"""Run planners and other outside programs under limits of time and memory."""
