"""Mail servers on loopback and made-up contests, for the demo, the tests and the benchmark."""
