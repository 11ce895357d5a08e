"""The commands of chapter 6 of the SYGMART manual. Each is a function that gives its exit status."""
