"""What the `istiwa` command runs on a board over the raw REPL. The clock never imports it."""
