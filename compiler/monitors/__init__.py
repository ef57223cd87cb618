"""What relations share: their interface, graphs, counters, the product and the escape."""
