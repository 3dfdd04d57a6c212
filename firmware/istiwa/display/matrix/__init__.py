"""What the panel shows: view → pages → a layout's cells → pixels."""
